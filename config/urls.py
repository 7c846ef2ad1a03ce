from django.conf import settings
from django.urls import include, path

from config import views

handler500 = "config.failures.server_error"

urlpatterns = [
    path("", views.home, name="home"),
    path("health/", views.health, name="health"),
    path("status/", include("candor.operations.urls")),
    path("api/v1/", include("exchange.api.urls")),
    path("", include("accounts.urls")),
    path("", include("studies.urls")),
    path("", include("patients.urls")),
    path("", include("analytics.urls")),
    path("", include("exchange.urls")),
]
if settings.DEMO:
    urlpatterns.append(path("demo/", include("candor.demo.urls")))
