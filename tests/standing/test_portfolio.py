"""One table of all of a person's establishments, with its chart and its export."""

import csv
import io
from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from openpyxl import load_workbook

from apps.declarations.models import ImportedYear
from apps.declarations.services.drafts import justify
from apps.facilities.models import Establishment
from apps.facilities.services.changes import record_change
from apps.ministry.review.desk.questions import answer_question
from apps.signature_requests.services import send
from apps.support.accounts.models import Membership, Role
from apps.verification.services.requests import send_request
from tests.accounts.factories import make_member, make_ministry_member
from tests.declarations.factories import content_of, make_plant
from tests.facilities.factories import make_establishment, make_operator
from tests.review.helpers import ask
from tests.verification.factories import make_mandate

pytestmark = pytest.mark.django_db
YEAR = timezone.localdate().year - 1


def plant_of(operator, name, before=None, latest=None):
    plant = make_plant(make_establishment(operator, name=name))
    if before is not None:
        ImportedYear.objects.create(
            establishment=plant.establishment, year=YEAR - 1, total_co2e=before, verification_co2e=before
        )
    if latest is not None:
        declaration = plant.draft(latest, year=YEAR)
        breaches = [found for found in content_of(declaration).result.findings if found.blocks]
        texts = {(found.source_id or None, found.code): "Fictional." for found in breaches}
        justify(plant.preparer, declaration, texts, timezone.now())
        plant.sign(declaration)
    return plant


@pytest.fixture
def operator():
    return make_operator()


def signed_in(client, operator, role=Role.PREPARER, **details):
    user = make_member(operator.organization, role, language="en", **details)
    client.force_login(user)
    return user


def exported(client):
    rows = csv.DictReader(io.StringIO(client.get(reverse("standing:csv")).content.decode("utf-8-sig")))
    return {row["Establishment"]: row for row in rows}


def test_a_consultant_gets_each_establishment_s_standing_next_act_tonnes_and_change(client, operator):
    other = make_operator("Autre exploitant")
    plant_of(operator, "Aciérie", 12000, 15000)
    plant_of(operator, "Brasserie", 20000)
    plant_of(other, "Cimenterie", 28000, 27000)
    waiting = plant_of(other, "Distillerie", 11000)
    send(waiting.preparer, waiting.draft(11500, year=YEAR), timezone.now(), signatory=waiting.signatory)
    plant_of(make_operator(), "Étrangère", 50000)
    Membership.objects.create(user=signed_in(client, operator), organization=other.organization, role=Role.PREPARER)

    names = ("Next act", f"{YEAR - 1} (t CO₂e)", f"{YEAR} (t CO₂e)", f"Change from {YEAR - 1} to {YEAR} (%)")
    rows = exported(client)
    assert {name: [row[key] for key in names] for name, row in rows.items()} == {
        "Aciérie": ["", "12000", "15000", "25"],
        "Brasserie": ["Start the declaration", "20000", "", ""],
        "Cimenterie": ["Give a verification mandate", "28000", "27000", "-3.6"],
        "Distillerie": [f"Awaiting the signature of {waiting.signatory}", "11000", "", ""],
    }
    assert list(rows)[-1] == "Aciérie"
    assert rows["Aciérie"][f"Standing for {YEAR}"] == "Submitted"
    assert rows["Brasserie"]["Deadline"] == f"{YEAR + 1}-06-01"

    page = client.get("/")
    totals = page.context["portfolio"].totals
    # 42,000 t against 40,000 t: the two that have not filed are no fall.
    assert (totals.previous, totals.latest, totals.change) == (71000, 42000, Decimal(5))
    assert [amounts[-1] for _year, amounts in page.context["trend"].rows] == [71000, 42000]
    for words in ("+25.0%", "Autre exploitant", f"with a figure for {YEAR}: 2 of 4"):
        assert words in page.text


def test_the_table_keeps_to_a_member_s_limit_and_offers_a_reader_no_start(client, operator):
    own = [plant_of(operator, name, 20000).establishment for name in ("Aciérie", "Brasserie")]
    plant_of(operator, "Cimenterie", 20000)
    signed_in(client, operator, Role.READER, only=own)
    page = client.get("/").text
    assert ("Brasserie" in page, "Cimenterie" in page) == (True, False)
    assert reverse("plant:begin", args=[own[0].pk]) not in page
    assert list(exported(client)) == ["Aciérie", "Brasserie"]


def test_a_seller_keeps_its_last_year_under_its_own_name_and_gets_none_of_the_buyer_s(client, operator):
    sold, buyer = plant_of(operator, "Aciérie", 20000), plant_of(make_operator(), "Brasserie")
    place, new = sold.establishment, buyer.establishment.operator
    record_change(make_ministry_member(), place, new, date(YEAR + 1, 1, 1), reason="Sold", now=timezone.now())
    new.establishments.filter(pk=place.pk).update(name="Nouveau nom")
    ImportedYear.objects.create(establishment=place, year=YEAR + 1, total_co2e=77777, verification_co2e=0)
    signed_in(client, operator)
    [row] = exported(client).values()
    assert (row["Establishment"], row["Operator"], row["Next act"]) == (
        "Aciérie",
        operator.name,
        "Start the declaration",
    )
    assert "77777" not in row.values()
    assert "Nouveau nom" not in client.get("/").text
    signed_in(client, new)
    row = exported(client)["Nouveau nom"]
    assert (row[f"Standing for {YEAR}"], row["Next act"]) == ("Another operator’s year", "")


def test_a_year_after_a_closure_is_not_offered(client, operator):
    closed = plant_of(operator, "Aciérie").establishment
    ImportedYear.objects.create(establishment=closed, year=2016, total_co2e=20000, verification_co2e=20000)
    Establishment.objects.filter(pk=closed.pk).update(closed_on=date(2016, 3, 1))
    signed_in(client, operator)
    assert reverse("plant:begin", args=[closed.pk]) not in client.get("/").text
    plant_of(operator, "Brasserie", 20000)
    row = exported(client)["Aciérie"]
    assert (row[f"Standing for {YEAR}"], row["Next act"]) == ("Closed", "")


def test_a_question_is_the_next_act_until_each_is_answered(client, operator):
    plant, analyst = plant_of(operator, "Aciérie", 12000, 15000), make_ministry_member()
    version = plant.establishment.declarations.get().in_force
    signed_in(client, operator)
    for question in [ask(analyst, version), ask(analyst, version)]:
        assert exported(client)["Aciérie"]["Next act"] == "Answer the reviewers"
        answer_question(plant.preparer, question, "Because.", timezone.now())
    assert exported(client)["Aciérie"]["Next act"] == ""
    mandate = make_mandate(version)
    send_request(mandate.verifier, mandate, "The bills, please.", timezone.now())
    assert exported(client)["Aciérie"]["Next act"] == "Answer the verifier"


def test_names_stay_text_in_both_exports_and_a_zero_has_no_percentage(client, operator):
    plant_of(operator, "=1+1", 0, 12000)
    signed_in(client, operator)
    assert exported(client)["'=1+1"][f"Change from {YEAR - 1} to {YEAR} (%)"] == ""
    sheet = load_workbook(io.BytesIO(client.get(reverse("standing:xlsx")).content)).active
    assert (sheet["B2"].value, sheet["B2"].data_type, sheet["K2"].value) == ("=1+1", "s", 12000)


def test_the_queries_do_not_grow_with_the_establishments(client, operator):
    def counts():
        found = []
        for path in ("/", "/", reverse("standing:csv")):
            with CaptureQueriesContext(connection) as queries:
                assert client.get(path).status_code == 200
            found.append(sum("SAVEPOINT" not in str(query["sql"]) for query in queries))
        return found[1:]

    def add(operator, number):
        plant_of(operator, f"Déposée {number}", 28000, 27000)
        waiting = plant_of(operator, f"Envoyée {number}", 11000)
        send(waiting.preparer, waiting.draft(11500, year=YEAR), timezone.now(), signatory=waiting.signatory)

    add(operator, 0)
    user, few = signed_in(client, operator), counts()
    for number in range(1, 4):
        add(other := make_operator(), number)
        Membership.objects.create(user=user, organization=other.organization, role=Role.PREPARER)
    assert counts() == few
    assert max(few) <= 15
    chart = client.get("/").context["trend"]
    assert (len(chart.legend), chart.rows[-1][1][-1]) == (6, 4 * 27000)
