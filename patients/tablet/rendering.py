"""Rendering a patient's page, and reading the language and text size that they chose on it."""

from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation.trans_real import parse_accept_lang_header

from patients.models import Response
from patients.models.sittings import LARGEST_TEXT_SIZE
from patients.tablet.phrasebook import Phrasebook, long_date, phrasebook, supported_language
from patients.tablet.preferences import Choices

TEXT_SIZES = {str(size): size for size in range(LARGEST_TEXT_SIZE + 1)}


def patients_page(
    request: HttpRequest,
    name: str,
    offered: list[str],
    language: str,
    worded: list[Response] | None = None,
    **context: Any,
) -> HttpResponse:
    """Render `tablet/<name>.html`, with its words in every language offered."""
    books = {tag: phrasebook(tag, worded or ()) for tag in dict.fromkeys([*offered, language])}
    days = {"link-until": context.get("link_works_until"), "not-yet": context.get("link_opens")}
    books = {tag: _with_days(book, days) for tag, book in books.items()}
    if (size := choices_in(request).text_size) is not None:
        context["text_size"] = size
    context |= {
        "book": books[language],
        "books": {tag: vars(book) for tag, book in books.items()},
        "bootstrap": _inline_script(),
        "hide_after": settings.TABLET_HIDE_AFTER,
        "lock_after": settings.TABLET_LOCK_AFTER,
        "settling_ms": settings.TABLET_SETTLING_MS,
    }
    return render(request, f"tablet/{name}.html", context)


def dead_link_page(request: HttpRequest, name: str, language: str | None = None) -> HttpResponse:
    language = language or browsers_language(request)
    response = patients_page(request, name, [language], language, status="gone")
    response.status_code = 404
    return response


def choices_in(request: HttpRequest) -> Choices:
    language = request.POST.get("language") or request.GET.get("language")
    return Choices(language, TEXT_SIZES.get(request.POST.get("size", "")))


def chosen_language(request: HttpRequest, offered: list[str]) -> str | None:
    language = choices_in(request).language
    return language if language in offered else None


def browsers_language(request: HttpRequest) -> str:
    wanted = parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    return next(filter(None, (supported_language(tag) for tag, _ in wanted)), "en")


def _with_days(book: Phrasebook, days: dict[str, date | None]) -> Phrasebook:
    """Fill in the day of these phrases, since each language writes a date in its own way."""
    dated = {
        key: book.phrases[key].format(day=long_date(day, book.phrases_language))
        for key, day in days.items()
        if day
    }
    return replace(book, phrases=book.phrases | dated)


@cache
def _inline_script() -> str:
    """Return the script inside each page. It follows the server even if no other script loads."""
    files = (finders.find(name) for name in ("patient/early.js", "patient/plain.js"))
    return "".join(Path(str(file)).read_text(encoding="utf-8") for file in files)
