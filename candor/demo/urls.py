from django.urls import path

from candor.demo import views

urlpatterns = [
    path("", views.front, name="demo"),
    path("answer/", views.answer, name="demo-answer"),
    path("sign-in/", views.sign_in, name="demo-sign-in"),
    path("unpair/", views.unpair, name="demo-unpair"),
]
