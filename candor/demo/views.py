"""The demo's front page. These routes exist only where `settings.DEMO` is on."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from accounts import sessions
from accounts.models import User
from candor.demo import staff, visitors
from candor_base.text.languages import english_name, own_name
from patients.tablet import devices, pairing
from studies.models import Study


@login_not_required
@require_safe
def front(request: HttpRequest) -> HttpResponse:
    context = {
        "languages": [(tag, own_name(tag), english_name(tag)) for tag in visitors.STUDY_IN],
        "roles": staff.WILL_FIND.items(),
        "tablet": devices.tablet_of(request),
    }
    return render(request, "demo/front.html", context)


@login_not_required
@require_POST
def answer(request: HttpRequest) -> HttpResponse:
    language = request.POST.get("language", "")
    study = get_object_or_404(Study, simulated=True, code=visitors.STUDY_IN.get(language))
    token = visitors.start(study=study, language=language, tablet=devices.tablet_of(request))
    return devices.hand_over(request, devices.SITTING_COOKIE, token)


@login_not_required
@require_POST
def sign_in(request: HttpRequest) -> HttpResponse:
    theirs = User.objects.filter(email__in=map(staff.email_of, staff.WILL_FIND))
    user = get_object_or_404(theirs, email=staff.email_of(request.POST.get("role", "")))
    sessions.sign_out(request)
    sessions.sign_in(request, user)
    return redirect("home")


@login_not_required
@require_POST
def unpair(request: HttpRequest) -> HttpResponse:
    if tablet := devices.tablet_of(request):
        pairing.revoke(tablet=tablet, by=staff.DEMO)
    response = redirect("demo")
    response.delete_cookie(devices.TABLET_COOKIE)
    return response
