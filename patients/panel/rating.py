"""The pages behind a rater's personal link. A GET changes nothing, as mail scanners open it."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core import signing
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render
from django.views.decorators.csrf import csrf_exempt

from candor_base.text import languages
from candor_base.text.multilingual import say
from patients.tablet.rendering import dead_link_page, patients_page
from questionnaires.editor import drafts
from questionnaires.panel import raters, ratings, results
from questionnaires.panel.indices import SCORES
from questionnaires.panel.models import Rater
from questionnaires.panel.wording import digest, wordings

LONGEST_COMMENT = 4000
END = "end"
AGREEMENT = ("Not at all", "Somewhat", "Mostly", "Fully")


# The address is the only credential, and a stale cookie must not lose a rating.
@csrf_exempt
@login_not_required
def rate(request: HttpRequest, token: str) -> HttpResponse:
    rater = raters.find(token)
    if rater is None or not raters.may_rate(rater):
        return dead_link_page(request, "panel", rater.language if rater else None)
    if request.method == "POST":
        try:
            return _save_rating(request, rater)
        except drafts.Closed:
            return dead_link_page(request, "panel", rater.language)
    content, done = rater.panel.draft.content, results.progress(rater)
    if (item := request.GET.get("item", "")) in done:
        return _page(request, rater, status="item", **_item(rater, item, list(done)))
    shown = wordings(content, rater.language)
    return _page(
        request,
        rater,
        status="end" if item == END or all(done.values()) else "start",
        instructions=content.get("instructions", {}).get(rater.language),
        items=[(each, shown[each]["text"], is_done) for each, is_done in done.items()],
        rated=sum(done.values()),
        upcoming=next((each for each, is_done in done.items() if not is_done), None),
    )


def _item(rater: Rater, item: str, order: list[str]) -> dict[str, Any]:
    content, at = rater.panel.draft.content, order.index(item)
    wording = wordings(content, rater.language)[item]
    code = next(row["code"] for row in content["items"] if row["id"] == item)
    earlier = {rating.digest: rating for rating in rater.ratings.filter(item=item)}
    rating = earlier.get(digest(wording))
    scores = rating.scores if rating else {}
    seen = {"item": item, "code": code, "shown": wording, "criteria": rater.criteria}
    scales = [scale for scale in content["scales"] if code in scale.get("items", ())]
    return {
        "sealed": signing.dumps(seen, salt=_salt(rater), compress=True),
        "wording": wording,
        "scales": [say(s.get("title"), rater.language) or s.get("code") for s in scales],
        "number": at + 1,
        "total": len(order),
        "back": order[at - 1] if at else "",
        "next": [*order, END][at + 1],
        "criteria": [(criterion, scores.get(criterion)) for criterion in rater.criteria],
        "agreement": list(zip(SCORES, AGREEMENT, strict=True)),
        "clarity": [(score, f"clear-{score}") for score in SCORES],
        "comment": rating.comment if rating else "",
        "longest": LONGEST_COMMENT,
        "is_reworded": bool(earlier) and rating is None,
    }


def _save_rating(request: HttpRequest, rater: Rater) -> HttpResponse:
    """Save a rating. The page's script also posts at each change, without `go`."""
    try:
        seen = signing.loads(request.POST.get("sealed", ""), salt=_salt(rater))
    except signing.BadSignature:
        return HttpResponseBadRequest("Open your link again.")
    given = {c: request.POST.get(f"score-{n}", "") for n, c in enumerate(seen.pop("criteria"))}
    scores = {c: int(score) for c, score in given.items() if score in map(str, SCORES)}
    comment = request.POST.get("comment", "").replace("\r\n", "\n")[:LONGEST_COMMENT]
    ratings.rate(rater=rater, **seen, scores=scores, comment=comment)
    if (to := request.POST.get("go")) is None:
        return HttpResponse(status=204)
    return redirect(request.path + (f"?item={to}" if to.isalnum() else ""))


def _salt(rater: Rater) -> str:
    return f"rater {rater.pk}"


def _page(request: HttpRequest, rater: Rater, **context: Any) -> HttpResponse:
    tag = rater.language
    context["title"] = rater.panel.draft.content.get("title", {}).get(tag, "")
    if rater.kind == Rater.Kind.PATIENT:
        return patients_page(request, "panel", [tag], tag, **context)
    context |= {"rater": rater, "direction": languages.direction(tag)}
    return render(request, "panel/expert.html", context)
