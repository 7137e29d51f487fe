from django.urls import path

from apps.support.privacy.views import notice, own_account, people

PERSON = "people/<uuid:person_id>/"

app_name = "privacy"
urlpatterns = [
    path("privacy/", notice.show, name="notice"),
    path("privacy/edit/", notice.edit, name="edit_notice"),
    path("account/export/", own_account.export, name="export"),
    path("account/close/", own_account.close, name="close"),
    path(f"{PERSON}export/", people.export, name="export_person"),
    path(f"{PERSON}close/", people.close, name="close_person"),
    path(f"{PERSON}reopen/", people.reopen, name="reopen"),
    path(f"{PERSON}anonymize/", people.anonymize, name="anonymize"),
]
