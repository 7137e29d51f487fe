import json
import re

from django.apps import apps
from django.db import models
from django.urls import reverse

from apps.support.accounts.models import AuditEvent, Role, User
from apps.support.privacy.holdings import HOLDINGS
from apps.support.privacy.mentions import TEXT_FIELDS
from apps.transfer.api.models import Token
from tests.accounts.factories import PASSWORD, current_code, make_member
from tests.api.helpers import secret_for

SOUNDS_PERSONAL = re.compile(
    r"e?mail|phone|ip_address|addressed|recipient|(?<!measured)_by$"
    r"|(signer|representative|responsible|author|actor|user|person|member)_?name"
)


def test_every_column_that_names_a_person_is_exported():
    """A new one needs a line in apps/support/privacy/holdings.py, which also says what anonymizing does to it."""
    listed = {(holding.table, holding.column.partition("__")[0]) for holding in HOLDINGS}
    listed |= {(holding.table, column) for holding in HOLDINGS for column in holding.exported.split()}
    looked_up = {(holding.table, holding.column.partition("__")[0]) for holding in HOLDINGS}
    personal = {"accounts.User", "accounts.Membership", "account.EmailAddress", "socialaccount.SocialAccount"}
    missing = []
    for model in set(apps.get_models(include_auto_created=True)) - {User}:
        for field in model._meta.concrete_fields:
            column = (model._meta.label, field.name)
            if field.is_relation and field.related_model._meta.label in personal:
                missing += [] if column in looked_up else [column]
            elif isinstance(field, models.EmailField | models.GenericIPAddressField) or (
                isinstance(field, TEXT_FIELDS) and SOUNDS_PERSONAL.search(field.name)
            ):
                missing += [] if column in listed else [column]
    assert missing == []


def test_a_signatory_downloads_their_own_part_and_no_secret(client, plant, organization):
    signatory = plant.signatory
    plant.establishment.representative_email = signatory.email.upper()
    plant.establishment.representative_phone = "418 555-0199"
    plant.establishment.save()
    version, token = plant.file(12345), secret_for(signatory)
    client.force_login(signatory)
    url = reverse("privacy:export")
    assert client.post(url, {"password": "wrong", "code": current_code()}).context["form"].errors
    download = client.post(url, {"password": PASSWORD, "code": current_code()})

    data = json.loads(download.text)
    rows = {(section["table"], section["named_as"]): section["rows"] for section in data["records"]}
    assert (data["account"]["name"], data["account"]["email"]) == (signatory.name, signatory.email)
    assert len(data["sessions"]) == 1
    assert rows["declarations.Submission", "submitted_by"][0]["receipt"] == version.submission.receipt
    assert rows["accounts.Membership", "user"][0]["organization__name"] == organization.name
    assert rows["facilities.Establishment", "representative_email"][0]["representative_phone"] == "418 555-0199"
    assert {("background.OutgoingMail", "to"), ("api.Token", "user"), ("mfa.Authenticator", "user")} <= rows.keys()
    assert "user.exported" in [event["action"] for event in data["events_about_the_account"]]
    withheld = [signatory.password, token, Token.objects.get().sha256, "fernet:", client.session.session_key]
    assert [words for words in [*withheld, plant.preparer.email] if words in download.text] == []


def test_only_a_ministry_administrator_downloads_for_another_and_says_why(client, official, plant, organization):
    url = reverse("privacy:export_person", args=[plant.preparer.public_id])
    client.force_login(make_member(organization, Role.ADMINISTRATOR))
    assert client.post(url, {"reason": "Demande"}).status_code == 404
    client.force_login(official)
    assert client.post(url, {"reason": " "}).context["form"].errors
    assert json.loads(client.post(url, {"reason": "Demande"}).text)["account"]["email"] == plant.preparer.email
    assert AuditEvent.objects.get(action="user.exported").reason == "Demande"
