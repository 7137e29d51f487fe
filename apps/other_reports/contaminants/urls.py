from django.urls import path

from apps.other_reports.contaminants import views

app_name = "contaminants"
urlpatterns = [path("contaminants/", views.switch, name="switch")]
