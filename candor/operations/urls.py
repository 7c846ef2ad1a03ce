from django.urls import path

from candor.operations import views

urlpatterns = [
    path("", views.status_page, name="status"),
    path("mail/", views.retry_mail, name="retry-all-mail"),
]
