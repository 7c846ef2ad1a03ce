from django.urls import path

from analytics.views import overview, plan, reports, shortform

STUDY = "studies/<code>/"
REPORT = STUDY + "reports/<instrument>/<kind>/"
FROZEN = STUDY + "frozen/<int:pk>/"

urlpatterns = [
    path(STUDY, overview.study, name="study"),
    path(STUDY + "plan/", plan.plan, name="plan"),
    path(STUDY + "plan/save/", plan.save_plan, name="save-plan"),
    path(STUDY + "blinding/", plan.blinding, name="blinding"),
    path(STUDY + "reports/", reports.reports, name="reports"),
    path(STUDY + "short-form/<instrument>/", shortform.short_form, name="short-form"),
    path(REPORT, reports.report, name="report"),
    path(REPORT + "report.<format>", reports.download, name="download-report"),
    path(REPORT + "retry/", reports.retry, name="retry-analysis"),
    path(REPORT + "freeze/", reports.freeze, name="freeze-report"),
    path(FROZEN, reports.frozen_report, name="frozen-report"),
    path(FROZEN + "report.<format>", reports.download_frozen, name="download-frozen"),
]
