from django.urls import path

from apps.support.help import views

app_name = "help"
urlpatterns = [
    path("help/", views.index, name="index"),
    path("help/<slug:topic>/", views.page, name="page"),
]
