from django.urls import path

from apps.standing import views

app_name = "standing"
urlpatterns = [
    path("establishments.csv", views.export, {"extension": "csv"}, name="csv"),
    path("establishments.xlsx", views.export, {"extension": "xlsx"}, name="xlsx"),
]
