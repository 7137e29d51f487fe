from django.urls import path

from apps.support.ui import views

app_name = "ui"
urlpatterns = [
    path("", views.home, name="home"),
    path("language/", views.switch_language, name="language"),
]
