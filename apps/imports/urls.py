from django.urls import path

from apps.imports import views

app_name = "imports"

urlpatterns = [
    path("declarations/<uuid:declaration_id>/sources/<uuid:source_id>/import/<slug:table>/", views.start, name="start"),
    path("imports/<uuid:import_id>/", views.review, name="review"),
    path("imports/<uuid:import_id>/sheet/", views.sheet, name="sheet"),
    path("imports/<uuid:import_id>/columns/", views.columns, name="columns"),
    path("imports/<uuid:import_id>/questions/", views.questions, name="questions"),
    path("imports/<uuid:import_id>/confirm/", views.confirm, name="confirm"),
]
