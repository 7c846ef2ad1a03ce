"""Handling one request to the protocol editor: save what was typed, act, and show the draft."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.forms import refusals_shown_on
from accounts.sessions import staff
from candor_base.editor import page
from questionnaires import versions
from studies import sites
from studies.catalogue import Catalogue
from studies.editor.calendar import CalendarForm, with_bars
from studies.editor.checking import Rules, check
from studies.editor.draft import Draft
from studies.editor.editor import ProtocolEditor
from studies.forms import ProtocolUploadForm, uploaded
from studies.models import Site
from studies.pages import as_file
from studies.protocol import Protocol


@dataclass
class RequestHandler:
    request: HttpRequest
    draft: Draft
    catalogue: Catalogue
    rules: Rules
    """What else a valid protocol must satisfy here."""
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
            self.editor.take_in(self.request.POST)
        self.draft.keep(self.request)
        if action == "upload" and not self._upload(form := self._upload_form(is_posted=True)):
            return self._page(form, context)
        if reply := self._act(action):
            return reply
        self.draft.keep(self.request)
        return redirect(self.request.path)

    @cached_property
    def editor(self) -> ProtocolEditor:
        return ProtocolEditor(self.draft, self.catalogue, self.rules)

    def _act(self, action: str) -> HttpResponse | None:
        draft = self.draft
        verb, _, subject = action.partition(":")
        if verb in ("finish", "check", "download"):
            protocol, problems = check(draft, self.rules)
            if protocol and verb == "download":
                return as_file(protocol)
            if protocol and verb == "finish" and not problems:
                return self.finish(protocol)
            self.editor.go_to_first(problems)
        elif verb == "join":
            joined = [site for site in self._other_sites() if site.code == subject]
            draft.rows("sites").extend(site.entry.model_dump(exclude_none=True) for site in joined)
        else:
            self.editor.act(action)
        return None

    def _upload_form(self, *, is_posted: bool = False) -> ProtocolUploadForm:
        data, files = (self.request.POST, self.request.FILES) if is_posted else (None, None)
        form = ProtocolUploadForm(data, files, use_required_attribute=False)
        if not staff(self.request).is_administrator:
            # A published instrument is open to every study.
            del form.fields["instrument"], form.fields["is_next_version"]
        return form

    def _upload(self, form: ProtocolUploadForm) -> bool:
        if form.is_valid():
            with refusals_shown_on(form):
                data = uploaded(Protocol, form.cleaned_data["protocol"]).to_data()
                if self.draft.study and data["code"] != self.draft.study:
                    other = f"This is the protocol of {data['code']}, not of {self.draft.study}."
                    form.add_error("protocol", other)
                    return False
                if own := form.definition():
                    versions.publish(instrument=own, by=staff(self.request))
                self.draft.data = {"sites": self.draft.rows("sites")} | data
                self.draft.tab, self.draft.is_checked = "schedule", True
                messages.success(self.request, "The file is in the editor. Nothing is saved yet.")
                return True
        return False

    def _other_sites(self) -> Iterable[Site]:
        others = Site.objects.exclude(code__in=self.draft.codes("sites"))
        return [site for site in others if sites.may_change(staff(self.request), site)]

    def _page(self, upload: ProtocolUploadForm, context: dict[str, Any]) -> HttpResponse:
        protocol, problems = check(self.draft, self.rules)
        context = context | page.context(self.editor, problems)
        context |= {"upload": upload, "is_sound": protocol is not None}
        if self.draft.tab == "sites":
            context["other_sites"] = self._other_sites()
        if protocol and self.draft.tab == "calendar":
            context |= self._calendar(protocol)
        return render(self.request, "studies/editor/editor.html", context)

    def _calendar(self, protocol: Protocol) -> dict[str, Any]:
        form, name = CalendarForm(self.draft.calendar, protocol), self.catalogue.name
        lines = with_bars(form.lines()) if form.is_valid() else []
        return {
            "patient": form,
            "lines": [(line, bar, [*map(name, line.instruments)]) for line, bar in lines],
        }
