from django.urls import path

from patients import preview
from patients.amendment import views as amendment
from patients.bulk_enrolment import views as bulk
from patients.home.views import home_link, resume
from patients.panel import rating
from patients.panel import views as panel
from patients.tablet import endpoints, screens
from patients.version_change.views import move_version
from patients.views import (
    alerts,
    attendance,
    compliance,
    entry,
    hand_out,
    held,
    outbox,
    record,
    responses,
    roster,
    tablets,
    today,
)

urlpatterns = [
    path("drafts/<int:pk>/panel/", panel.panel, name="panel"),
    path("rate/<token>/", rating.rate, name="rate"),
    path("answer/", screens.screen, name="answer"),
    path("answer/code/", screens.enter_code, name="enter-code"),
    path("answer/confirm/", screens.confirm, name="confirm"),
    path("answer/thanks/", screens.thanks, name="thanks"),
    path("answer/carry-on/", resume, name="carry-on"),
    path("answer/taps/", endpoints.taps, name="taps"),
    path("answer/pulse/", endpoints.pulse, name="pulse"),
    path("answer/form/", endpoints.plain_form, name="plain-form"),
    path("my/<token>/", home_link, name="home-link"),
    path("instruments/<code>/<int:number>/try/", preview.try_version, name="try-instrument"),
    path("drafts/<int:pk>/try/", preview.try_draft, name="try-draft"),
    path("drafts/<int:pk>/preview/", preview.preview, name="preview-draft"),
    path("studies/<code>/versions/<instrument>/<int:number>/", move_version, name="move-version"),
    path("today/", today.today, name="today"),
    path("calendar/", today.calendar, name="calendar"),
    path("alerts/", alerts.alert_list, name="alerts"),
    path("alerts/<int:pk>/", alerts.acknowledge, name="acknowledge"),
    path("patients/<int:pk>/erase/", record.erase, name="erase"),
    path("outbox/", outbox.outbox, name="outbox"),
    path("outbox/<int:pk>/retry/", outbox.retry, name="retry-mail"),
    path("tablets/", tablets.tablet_list, name="tablets"),
    path("tablets/<int:pk>/revoke/", tablets.revoke, name="revoke-tablet"),
    path("tablets/<int:pk>/rename/", tablets.rename, name="rename-tablet"),
    path("studies/<code>/compliance/", compliance.compliance_page, name="compliance"),
    path("studies/<code>/visits/", compliance.visit_list, name="visits"),
    path("studies/<code>/patients/", roster.patient_list, name="patients"),
    path("studies/<code>/enrol/", roster.enrolment, name="enrol"),
    path("studies/<code>/enrol/many/", bulk.enrol_from_sheet, name="intake"),
    path("studies/<code>/enrol/blank.csv", bulk.blank_sheet, name="intake-sheet"),
    path("studies/<code>/amend/", amendment.edit, name="amend"),
    path("studies/<code>/amend/review/", amendment.review, name="review-amendment"),
    path("patients/<int:pk>/", record.patient, name="patient"),
    path("patients/<int:pk>/dates/<name>/", record.event, name="event"),
    path("patients/<int:pk>/hand-out/", hand_out.hand_out, name="hand-out"),
    path("patients/<int:pk>/edit/", record.edit, name="edit-patient"),
    path("patients/<int:pk>/history/", record.history, name="history"),
    path("patients/<int:pk>/add-visit/", attendance.add_visit, name="add-visit"),
    path("patients/<int:pk>/leave/", attendance.leaving, name="leaving"),
    path("patients/<int:pk>/reinstate/", attendance.reinstate, name="reinstate"),
    path("visits/<int:pk>/", attendance.visit, name="visit"),
    path("visits/<int:pk>/paper/", entry.paper, name="paper"),
    path("visits/<int:pk>/<code>/<mode>/", entry.enter_form, name="key-in"),
    path("responses/<int:pk>/help/", entry.note_help, name="note-help"),
    path("responses/<int:pk>/", responses.response, name="response"),
    path("responses/<int:pk>/correct/", responses.correct, name="correct"),
    path("responses/<int:pk>/void/", responses.void, name="void"),
    path("held/<int:pk>/", held.review_held, name="held"),
]
