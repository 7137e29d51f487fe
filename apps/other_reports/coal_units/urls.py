from django.urls import include, path

from apps.other_reports.coal_units.views import desk, drafts, filings, units

app_name = "coal_units"

of_a_filing = [
    path("", filings.filing_page, name="filing"),
    path("edit/", drafts.edit, name="edit"),
    path("discard/", drafts.discard, name="discard"),
    path("documents/add/", drafts.attach, name="attach"),
    path("documents/<uuid:attachment_id>/", filings.download, name="download"),
    path("documents/<uuid:attachment_id>/remove/", drafts.detach, name="detach"),
    path("signed.json", filings.signed_file, name="signed_file"),
    path("follow-up/<slug:kind>/", drafts.follow_up, name="follow_up"),
    path("decide/<slug:outcome>/", desk.decide, name="decide"),
]
urlpatterns = [
    path("establishments/<uuid:establishment_id>/coal-units/add/", units.add_unit, name="add"),
    path("coal-units/", desk.desk, name="desk"),
    path("coal-units/<uuid:unit_id>/", units.unit_page, name="unit"),
    path("coal-units/<uuid:unit_id>/start/<slug:kind>/", units.start_filing, name="start_filing"),
    path("coal-units/<uuid:unit_id>/report/", units.start_report, name="start_report"),
    path("coal-units/filings/<uuid:filing_id>/", include(of_a_filing)),
]
