from django.urls import path

from exchange import views
from exchange.convert import views as convert
from exchange.imports import views as imports

urlpatterns = [
    path("drafts/convert/", convert.convert, name="convert"),
    path("studies/<code>/data/", views.data, name="data"),
    path("studies/<code>/exports/", views.export, name="export"),
    path("studies/<code>/exports/<int:pk>/", views.download, name="download-export"),
    path("studies/<code>/imports/", imports.upload, name="upload"),
    path("studies/<code>/imports/<int:pk>/", imports.review, name="import"),
    path("studies/<code>/imports/<int:pk>/discard/", imports.discard, name="discard-import"),
]
