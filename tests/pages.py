"""The forms of a page, sent as a browser without JavaScript sends them."""

from dataclasses import dataclass, field
from html.parser import HTMLParser


@dataclass
class Form:
    browser: object
    action: str
    values: dict = field(default_factory=dict)
    names: set = field(default_factory=set)
    """Of every field and button."""

    def send(self, browser=None, follow=False, **typed):
        return (browser or self.browser).post(self.action, self.values | typed, follow=follow)


class _Forms(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.page, self.found, self._form, self._open = page, [], None, None
        self.feed(page.text)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form" and attrs.get("method") == "post":
            self._form = Form(self.page.client, attrs.get("action") or self.page.wsgi_request.path)
            self.found.append(self._form)
        elif self._form and tag == "option":
            if "selected" in attrs or self._open not in self._form.values:
                self._form.values[self._open] = attrs["value"]
        elif self._form and (name := attrs.get("name")):
            self._form.names.add(name)
            self._open, kind = name, attrs.get("type")
            is_left_out = kind == "file" or (
                kind in ("checkbox", "radio") and "checked" not in attrs
            )
            if tag == "input" and not is_left_out:
                self._form.values[name] = attrs.get("value", "on" if kind == "checkbox" else "")

    def handle_data(self, data):
        if self._form and self.lasttag == "textarea" and self._open:
            self._form.values[self._open] = data.removeprefix("\n")

    def handle_endtag(self, tag):
        self._open = None if tag == "textarea" else self._open
        self._form = None if tag == "form" else self._form


def forms_on(page):
    return _Forms(page).found


def form_with(name, page):
    """The first form of the page that has a field or a button of this name."""
    return next(form for form in forms_on(page) if name in form.names)
