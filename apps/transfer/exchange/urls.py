from django.urls import include, path

from apps.transfer.exchange import views

app_name = "exchange"

of_a_draft = [
    path("", views.files_page, name="files"),
    path("workbook/", views.draft_workbook, name="workbook"),
    path("file/", views.draft_file, name="file"),
    path("<uuid:upload_id>/", views.preview_page, name="preview"),
]
urlpatterns = [
    path("declarations/<uuid:declaration_id>/exchange/", include(of_a_draft)),
    path("versions/<uuid:version_id>/workbook/", views.version_workbook, name="version_workbook"),
]
