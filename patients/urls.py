from django.urls import path

from patients.tablet import endpoints, screens
from patients.views import handing, record, responses, roster, tablets, today

urlpatterns = [
    path("answer/", screens.screen, name="answer"),
    path("answer/code/", screens.enter_code, name="enter-code"),
    path("answer/confirm/", screens.confirm, name="confirm"),
    path("answer/thanks/", screens.thanks, name="thanks"),
    path("answer/taps/", endpoints.taps, name="taps"),
    path("answer/pulse/", endpoints.pulse, name="pulse"),
    path("answer/form/", endpoints.plain_form, name="plain-form"),
    path("today/", today.today, name="today"),
    path("tablets/", tablets.tablet_list, name="tablets"),
    path("tablets/<int:pk>/revoke/", tablets.revoke, name="revoke-tablet"),
    path("studies/<code>/patients/", roster.patient_list, name="patients"),
    path("studies/<code>/enrol/", roster.enrolment, name="enrol"),
    path("patients/<int:pk>/", record.patient, name="patient"),
    path("patients/<int:pk>/dates/<name>/", record.event, name="event"),
    path("patients/<int:pk>/hand-out/", handing.hand_out, name="hand-out"),
    path("responses/<int:pk>/", responses.response, name="response"),
    path("responses/<int:pk>/correct/", responses.correct, name="correct"),
    path("responses/<int:pk>/void/", responses.void, name="void"),
    path("held/<int:pk>/", responses.review_held, name="held"),
]
