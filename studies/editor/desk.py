"""One request to the editor: take in what was typed, do what was pressed, and show the draft."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.forms import refusals_shown_on
from accounts.sessions import staff
from questionnaires import versions
from questionnaires.definition import Instrument
from questionnaires.yamlfile import Problem
from studies import sites
from studies.catalogue import Catalogue
from studies.editor import actions, page
from studies.editor.calendar import CalendarForm
from studies.editor.checking import Rules, check
from studies.editor.draft import Draft
from studies.editor.layout import LISTINGS, tab_of
from studies.forms import ProtocolUploadForm, uploaded
from studies.models import Site
from studies.pages import as_file
from studies.protocol import Protocol


@dataclass
class Desk:
    request: HttpRequest
    draft: Draft
    catalogue: Catalogue
    rules: Rules
    """What else a sound protocol must satisfy here."""
    finish: Callable[[Protocol], HttpResponse]
    leave_to: str

    def respond(self, **context: Any) -> HttpResponse:
        if self.request.method != "POST":
            return self._page(self._upload_form(), context)
        action = self.request.POST.get("do", "")
        if action == "discard":
            self.draft.discard(self.request)
            return redirect(self.leave_to)
        if "draft" in self.request.POST:
            self._take_in()
        self.draft.keep(self.request)
        if action == "upload" and not self._upload(form := self._upload_form(is_posted=True)):
            return self._page(form, context)
        if reply := self._act(action):
            return reply
        self.draft.keep(self.request)
        return redirect(self.request.path)

    def _take_in(self) -> None:
        draft, posted = self.draft, self.request.POST
        draft.focus = ""
        if form := page.open_form(draft, self.catalogue):
            if draft.key:
                actions.replace_row(draft, form.updated(posted))
            else:
                draft.data = form.updated(posted)
        elif draft.tab == "calendar" and any(name.startswith("day-") for name in posted):
            draft.calendar = CalendarForm.chosen(posted)

    def _act(self, action: str) -> HttpResponse | None:
        draft = self.draft
        verb, _, subject = action.partition(":")
        if verb in ("finish", "check", "download"):
            protocol, problems = check(draft, self.rules)
            if protocol and verb == "download":
                return as_file(protocol)
            if protocol and verb == "finish" and not problems:
                return self.finish(protocol)
            self._go_to_first(problems)
        elif verb == "done" and draft.key:
            self._close_if_sound()
        elif verb == "refresh":
            draft.focus, draft.is_fresh = subject, True
        elif verb == "join":
            joined = [site for site in self._other_sites() if site.code == subject]
            draft.rows("sites").extend(site.entry.model_dump(exclude_none=True) for site in joined)
        else:
            actions.act(draft, action)
        return None

    def _close_if_sound(self) -> None:
        draft = self.draft
        _, problems = check(draft, self.rules)
        if any(place[:2] == (draft.key, draft.position) for place, _ in problems):
            actions.open_row(draft, draft.key, draft.position)
        else:
            draft.key, draft.focus = "", f"open:{draft.key}:{draft.position}"

    def _go_to_first(self, problems: list[Problem]) -> None:
        self.draft.is_checked = True
        match problems[0][0] if problems else ():
            case (str(key), int(position), *_) if key in LISTINGS:
                actions.open_row(self.draft, key, position)
            case (key, *_):
                self.draft.tab, self.draft.key, self.draft.focus = tab_of(key), "", "form"

    def _upload_form(self, *, is_posted: bool = False) -> ProtocolUploadForm:
        data, files = (self.request.POST, self.request.FILES) if is_posted else (None, None)
        form = ProtocolUploadForm(data, files, use_required_attribute=False)
        if not staff(self.request).is_administrator:
            del form.fields["instrument"]  # a published instrument is open to every study
        return form

    def _upload(self, form: ProtocolUploadForm) -> bool:
        if form.is_valid():
            with refusals_shown_on(form):
                data = uploaded(Protocol, form.cleaned_data["protocol"]).to_data()
                if self.draft.study and data["code"] != self.draft.study:
                    other = f"This is the protocol of {data['code']}, not of {self.draft.study}."
                    form.add_error("protocol", other)
                    return False
                if own := form.cleaned_data.get("instrument"):
                    versions.publish(instrument=uploaded(Instrument, own), by=staff(self.request))
                self.draft.data = {"sites": self.draft.rows("sites")} | data
                self.draft.tab, self.draft.is_checked = "schedule", True
                messages.success(self.request, "The file is in the editor. Nothing is saved yet.")
                return True
        return False

    def _other_sites(self) -> Iterable[Site]:
        others = Site.objects.exclude(code__in=self.draft.codes("sites"))
        return [site for site in others if sites.may_change(staff(self.request), site)]

    def _page(self, upload: ProtocolUploadForm, context: dict[str, Any]) -> HttpResponse:
        shown = page.context(self.draft, self.catalogue, *check(self.draft, self.rules))
        others = self._other_sites() if self.draft.tab == "sites" else []
        context = context | shown | {"upload": upload, "other_sites": others}
        return render(self.request, "studies/editor/editor.html", context)
