from django.urls import path

from apps.support.operations import views

app_name = "operations"

urlpatterns = [
    path("metrics", views.metrics, name="metrics"),
    path("undelivered-mail/", views.undelivered_mail, name="undelivered_mail"),
]
