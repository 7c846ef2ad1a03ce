"""The least that Django can do for a request that must last: one view, which commits one row.

It has Candor's database settings, and none of its middleware.
"""

import json

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection, models
from django.http import HttpRequest, JsonResponse
from django.urls import path

from config.settings import DATABASES

settings.configure(ALLOWED_HOSTS=["*"], DATABASES=DATABASES, ROOT_URLCONF=__name__)
application = get_wsgi_application()


class Row(models.Model):  # noqa: DJ008
    body = models.TextField()

    class Meta:
        app_label = "bare"


def commit(request: HttpRequest) -> JsonResponse:
    Row(body=request.body.decode()).save()
    last = json.loads(request.body)["taps"][-1]
    receipt = JsonResponse({"received": last["number"], "is_live": True})
    receipt["Content-Length"] = len(receipt.content)
    return receipt


urlpatterns = [path("answer/taps/", commit)]

if __name__ == "__main__":
    with connection.schema_editor() as editor:
        editor.create_model(Row)
