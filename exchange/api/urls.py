from django.urls import path, re_path
from drf_spectacular.views import SpectacularJSONAPIView

from exchange.api import answers, exporting, patients, results, schema, studies
from exchange.api.base import UnknownAddress

STUDY = "studies/<str:study>/"

urlpatterns = [
    path("", schema.page, name="api"),
    path("schema/", SpectacularJSONAPIView.as_view(authentication_classes=()), name="api-schema"),
    path("instruments/", studies.Instruments.as_view(), name="api-instruments"),
    path(
        "instruments/<str:code>/<int:version>/",
        studies.OneInstrument.as_view(),
        name="api-instrument",
    ),
    path("studies/", studies.Studies.as_view(), name="api-studies"),
    path(STUDY, studies.OneStudy.as_view(), name="api-study"),
    path(STUDY + "patients/", patients.Patients.as_view(), name="api-patients"),
    path("patients/<int:id>/", patients.OnePatient.as_view(), name="api-patient"),
    path(STUDY + "events/", patients.Events.as_view(), name="api-events"),
    path("patients/<int:id>/events/<str:name>/", patients.OneEvent.as_view(), name="api-event"),
    path(STUDY + "visits/", answers.Visits.as_view(), name="api-visits"),
    path("visits/<int:id>/responses/", answers.Submissions.as_view(), name="api-submit"),
    path(STUDY + "responses/", answers.Responses.as_view(), name="api-responses"),
    path("responses/<int:id>/", answers.OneResponse.as_view(), name="api-response"),
    path(STUDY + "scores/", answers.Scores.as_view(), name="api-scores"),
    path(STUDY + "results/", results.Results.as_view(), name="api-results"),
    path(
        STUDY + "results/<str:instrument>/<str:report>.<str:extension>",
        results.Report.as_view(),
        name="api-report",
    ),
    path(STUDY + "exports/", exporting.Exports.as_view(), name="api-exports"),
    path(STUDY + "exports/<int:id>/", exporting.OneExport.as_view(), name="api-export"),
    path(STUDY + "exports/<int:id>/file/", exporting.ExportFile.as_view(), name="api-export-file"),
    re_path("", UnknownAddress.as_view(), name="api-nowhere"),
]
