from django.urls import path

from apps.draft_pdf import views

app_name = "draft_pdf"

urlpatterns = [
    path("declarations/<uuid:declaration_id>/draft.pdf", views.file, name="file"),
    path("declarations/<uuid:declaration_id>/draft-pdf/", views.page, name="page"),
]
