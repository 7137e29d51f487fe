"""A draft goes to a signatory and back, and what they write stays inside the operator."""

from datetime import date

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied, ValidationError
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.declarations.models import DraftSource
from apps.declarations.services import sources
from apps.facilities.services.changes import record_change
from apps.protocols.declaration import MOST_SOURCES
from apps.signature_requests import services
from apps.signature_requests.models import SignatureRequest
from apps.support.accounts.models import AuditEvent, Role, User
from apps.support.accounts.services import members
from tests.accounts.factories import make_member, make_ministry_member
from tests.declarations.factories import content_of, make_plant
from tests.facilities.factories import make_establishment
from tests.protocols.helpers import reported

pytestmark = pytest.mark.django_db
SECRET = "entre nous"


class Exchange:
    def __init__(self):
        self.plant = make_plant()
        self.preparer, self.signatory = self.plant.preparer, self.plant.signatory
        User.objects.update(language="en")
        self.organization = self.plant.establishment.operator.organization
        self.declaration = self.plant.draft(9000, 3000)
        self.first, self.second = self.declaration.draft.sources.all()

    def url(self, route):
        return reverse(route if ":" in route else f"signature_requests:{route}", args=[self.declaration.pk])

    def send(self):
        services.send(self.preparer, self.declaration, timezone.now(), signatory=self.signatory, message=f"A {SECRET}")

    def send_back(self):
        words = {"comments": {str(self.first.identity): f"B {SECRET}"}, "general_comment": f"C {SECRET}"}
        services.send_back(self.signatory, self.declaration, timezone.now(), **words)


@pytest.fixture
def exchange():
    return Exchange()


def as_(user):
    client = Client()
    client.force_login(user)
    return client


def test_a_draft_goes_to_the_signatory_and_comes_back_with_comments_on_its_sources(exchange, committed, mailoutbox):
    preparer, signatory, sign = as_(exchange.preparer), as_(exchange.signatory), exchange.url("declarations:sign")
    assert exchange.url("send") in preparer.get(sign).text
    with committed():
        preparer.post(exchange.url("send"), {"signatory": exchange.signatory.public_id, "message": "Ready for you"})
    assert [(mail.to, sign in mail.body) for mail in mailoutbox] == [([exchange.signatory.email], True)]
    assert "Awaiting your signature" in signatory.get("/").text
    assert "Awaiting your signature" not in preparer.get("/").text
    page = signatory.get(sign).text
    assert ("Ready for you" in page, "It has changed since" in page) == (True, False)

    with committed():
        signatory.post(exchange.url("send_back"), {f"source-{exchange.first.identity}": "<b>December</b> is missing"})
    assert mailoutbox[-1].to == [exchange.preparer.email]
    shown = "&lt;b&gt;December&lt;/b&gt; is missing"
    for path in ("/", exchange.declaration.get_absolute_url(), exchange.first.get_absolute_url()):
        assert shown in preparer.get(path).text, path
    assert shown not in preparer.get(exchange.second.get_absolute_url()).text
    assert "Awaiting your signature" not in signatory.get("/").text

    exchange.send()
    assert shown not in preparer.get("/").text
    assert shown in signatory.get(sign).text


def test_the_signatory_is_told_that_the_draft_changed_after_it_was_sent(exchange):
    exchange.send()
    sources.save_source(exchange.preparer, exchange.first, None, timezone.now(), inputs=reported(1)["inputs"])
    assert "It has changed since" in as_(exchange.signatory).get(exchange.url("declarations:sign")).text


def test_a_signatory_who_works_alone_is_offered_nothing(exchange):
    for path in (exchange.url("declarations:sign"), exchange.declaration.get_absolute_url()):
        assert exchange.url("send") not in as_(exchange.signatory).get(path).text
    assert "Nobody else can sign" in as_(exchange.signatory).get(exchange.url("send")).text


def tables_holding(words):
    return [model for model in apps.get_models() if words in str(list(model._base_manager.values()))]


def test_comments_are_in_one_table_and_go_with_the_draft(exchange, committed, mailoutbox):
    before = content_of(exchange.declaration).sha256
    with committed():
        exchange.send()
        exchange.send_back()
    assert content_of(exchange.declaration).sha256 == before
    assert tables_holding(SECRET) == [SignatureRequest]
    assert [SECRET in mail.body + mail.subject for mail in mailoutbox] == [False, False]
    trail = AuditEvent.objects.filter(action__startswith="signature_request")
    assert list(trail.values_list("for_ministry", flat=True)) == [False, False]
    exchange.plant.sign(exchange.declaration)
    assert tables_holding(SECRET) == []


def test_a_buyer_gets_the_draft_without_the_comments(exchange):
    exchange.send()
    exchange.send_back()
    exchange.send()
    buyer, now = make_plant(), timezone.now()
    record_change(
        make_ministry_member(),
        exchange.plant.establishment,
        buyer.establishment.operator,
        date(2016, 6, 1),
        reason="Sold",
        now=now,
    )
    paths = ["/", exchange.declaration.get_absolute_url(), exchange.first.get_absolute_url()]
    for path in [*paths, exchange.url("declarations:sign"), exchange.url("declarations:history")]:
        for user in (buyer.preparer, buyer.signatory):
            page = as_(user).get(path)
            assert (page.status_code, SECRET in page.text, exchange.signatory.name in page.text) == (200, False, False)
    assert SECRET not in as_(exchange.signatory).get("/").text
    as_(buyer.preparer).post(exchange.url("send"), {"signatory": buyer.signatory.public_id})
    assert SignatureRequest.objects.filter(sent_to=buyer.signatory, state="sent").exists()


def test_only_a_signatory_of_that_establishment_gets_or_answers_a_request(exchange):
    elsewhere = make_establishment(exchange.plant.establishment.operator)
    limited = make_member(exchange.organization, Role.SIGNATORY, only=[elsewhere])
    reader, now = make_member(exchange.organization, Role.READER), timezone.now()
    for wrong in (limited, reader, make_plant().signatory):
        with pytest.raises(ValidationError):
            services.send(exchange.preparer, exchange.declaration, now, signatory=wrong)
    exchange.send()
    for wrong in (limited, reader, exchange.preparer):
        with pytest.raises(PermissionDenied):
            services.send_back(wrong, exchange.declaration, now, comments={}, general_comment="No")
    page = as_(reader).get(exchange.declaration.get_absolute_url()).text
    assert (SECRET in page, exchange.url("send") in page) == (True, False)


def test_an_answer_needs_a_comment_and_loses_none(exchange):
    exchange.send()
    signatory, typed = as_(exchange.signatory), {f"source-{exchange.first.identity}": "Wrong unit"}
    assert "Write at least one comment" in signatory.post(exchange.url("send_back"), {"general_comment": "  "}).text
    as_(exchange.preparer).post(exchange.url("withdraw"))
    late = signatory.post(exchange.url("send_back"), typed).text
    assert ("not awaiting a signature" in late, "Wrong unit" in late) == (True, True)
    exchange.send()
    sources.remove_source(exchange.preparer, exchange.first, timezone.now())
    signatory.post(exchange.url("send_back"), typed)
    assert "Wrong unit" in as_(exchange.preparer).get(exchange.declaration.get_absolute_url()).text


def test_the_form_of_the_largest_declaration_can_be_posted(exchange):
    exchange.send()
    added = (DraftSource(draft=exchange.first.draft, name=f"Added {number}") for number in range(MOST_SOURCES - 2))
    last = DraftSource.objects.bulk_create(added)[-1]
    signatory, url = as_(exchange.signatory), exchange.url("send_back")
    blanks = dict.fromkeys(signatory.get(url).context["form"].fields, "")
    assert "Write at least one comment" in signatory.post(url, blanks).text
    signatory.post(f"{url}?page=2", {f"source-{last.identity}": "No"})
    assert SignatureRequest.objects.get().comments == [{"id": str(last.identity), "name": last.name, "text": "No"}]


def test_the_preparer_is_told_when_the_signatory_can_no_longer_sign(exchange, committed, mailoutbox):
    exchange.send()
    head = make_member(exchange.organization, Role.ADMINISTRATOR)
    with committed():
        members.remove_member(head, exchange.organization, exchange.signatory, now=timezone.now())
    assert SignatureRequest.objects.get().state == "withdrawn"
    assert [mail.to for mail in mailoutbox if "can no longer sign" in mail.body] == [[exchange.preparer.email]]


def test_the_comments_are_on_the_fuel_sheet(exchange):
    client, sheet = as_(exchange.preparer), exchange.url("plant:fuel_sheet")
    exchange.first = exchange.plant.add(exchange.declaration)
    exchange.send()
    assert SECRET not in client.get(sheet).text
    exchange.send_back()
    page = client.get(sheet).text
    assert (f"B {SECRET}" in page, f"C {SECRET}" in page) == (True, True)
