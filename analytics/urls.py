from django.urls import path

from analytics import views

REPORT = "studies/<code>/reports/<instrument>/"

urlpatterns = [
    path("studies/<code>/", views.study, name="study"),
    path(REPORT, views.report, name="report"),
    path(REPORT + "report.<format>", views.download, name="download-report"),
    path(REPORT + "retry/", views.retry, name="retry-analysis"),
]
