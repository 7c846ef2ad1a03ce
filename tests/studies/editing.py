"""Using an editor as a browser does: every post holds what the page's form holds."""

from html.parser import HTMLParser

from django.urls import reverse

from questionnaires import versions
from questionnaires.models import Draft


class _Form(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.values, self.buttons, self._menu, self._area = {}, [], None, None
        self.feed(page[page.index("<main") :])

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        name, kind = attrs.get("name"), attrs.get("type")
        if "disabled" in attrs or kind == "file" or (kind == "checkbox" and "checked" not in attrs):
            return
        if tag == "input":
            value = attrs.get("value", "on" if kind == "checkbox" else "")
            self.values.setdefault(name, []).append(value)
        elif tag == "button":
            self.buttons.append(attrs.get("value"))
        elif tag == "textarea":
            self._area, self.values[name] = name, [""]
        elif tag == "select":
            self._menu = self.values.setdefault(name, [])
            self._menu.append(None)
        elif tag == "option" and ("selected" in attrs or self._menu[-1] is None):
            self._menu[-1] = attrs["value"]

    def handle_data(self, data):
        if self._area:
            self.values[self._area] = [data.removeprefix("\n").replace("\n", "\r\n")]

    def handle_endtag(self, tag):
        self._area = None


class Editor:
    def __init__(self, browser, page):
        self.browser, self.page = browser, page

    @classmethod
    def new(cls, browser, template=""):
        return cls(browser, browser.post(reverse("new-study"), {"start": template}, follow=True))

    @classmethod
    def amending(cls, browser, study):
        return cls(browser, browser.get(reverse("amend", args=[study.code])))

    @property
    def values(self):
        return _Form(self.page.text).values

    @property
    def buttons(self):
        return _Form(self.page.text).buttons

    @property
    def faults(self):
        return {name: " ".join(found) for name, found in self.page.context["form"].errors.items()}

    def press(self, button, **typed):
        assert button in self.buttons, button
        posted = self.values | typed | {"do": button or ""}
        self.page = self.browser.post(self.page.request["PATH_INFO"], posted, follow=True)
        assert self.page.status_code == 200
        return self

    def apply(self, reason, **typed):
        return self.press(None, reason=reason, **typed)

    def acknowledge(self, **typed):
        """On the page that asks about stand-in wording as a study is opened."""
        posted = self.values | {"acknowledge": "", "acknowledged": "on"} | typed
        self.page = self.browser.post(reverse("new-study"), posted, follow=True)
        return self


def copy_of(browser, code="mouth"):
    return Editor(browser, browser.post(reverse("copy-instrument", args=[code, 1]), follow=True))


def joined(browser):
    return Editor(browser, browser.get(reverse("draft", args=[Draft.objects.get().pk])))


def published(editor, code="mouth"):
    assert "is published." in editor.press("finish").press(None).page.text
    return versions.history(code)[-1].instrument
