from django.urls import path

from apps.transfer.imports import views
from apps.transfer.imports.tables import views as tables

app_name = "imports"

_OF_A_TABLE = "declarations/<uuid:declaration_id>/sources/<uuid:source_id>/import/<slug:table>/"

urlpatterns = [
    path(_OF_A_TABLE, tables.start, name="start"),
    path(f"{_OF_A_TABLE}again/", tables.reopen, name="reopen"),
    path("imports/<uuid:import_id>/", views.review, name="review"),
    path("imports/<uuid:import_id>/retry/", views.retry, name="retry"),
    path("imports/<uuid:import_id>/confirm/", views.confirm, name="confirm"),
    path("imports/<uuid:import_id>/sheet/", tables.sheet, name="sheet"),
    path("imports/<uuid:import_id>/columns/", tables.columns, name="columns"),
    path("imports/<uuid:import_id>/questions/", tables.questions, name="questions"),
    path("imports/<uuid:import_id>/sources/", tables.sources, name="sources"),
]
