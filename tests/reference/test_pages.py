from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html
from msgspec.structs import replace

from apps.ministry.reference import editions
from apps.ministry.reference.catalogue import chapters, every_method
from apps.ministry.reference.rate_limit import RateLimit, visitor
from apps.ministry.reference.views import calculator
from apps.protocols.calculate import GREENHOUSE
from apps.protocols.editions.files import shipped_editions

pytestmark = pytest.mark.django_db

CALCULATOR = "/reference/calculator/qc1.carbon_content/?year=2016"
DIESEL = {
    "inputs.fuel": "diesel",
    "inputs.periods": "grid",
    "inputs.periods.0.start": "2016-01-01",
    "inputs.periods.0.quantity": "100",
    "inputs.periods.0.carbon_content": "0,75",
}
NOON = datetime(2024, 6, 1, 12, tzinfo=UTC)


def text_of(response):
    return " ".join(html.fromstring(response.text).text_content().split())


@pytest.mark.exhaustive
@pytest.mark.parametrize("method", every_method(shipped_editions().values()), ids=lambda method: method.key)
def test_a_method_s_page_shows_its_equations_inputs_and_tables(client, method):
    response = client.get(f"/reference/methods/{method.key}/")
    page = html.fromstring(response.text)
    assert len(page.xpath("//div[@class='equation'][.//math]")) == len(set(method.equations))
    assert set(method.inputs.fields()) <= set(page.xpath("//dt/code/text()"))
    assert len(page.xpath("//a[contains(@href, '/tables/')]")) == len(set(method.tables))
    assert client.get(f"/reference/calculator/{method.key}/").status_code == 200


def test_every_protocol_edition_and_table_is_open_to_anyone(client):
    latest = GREENHOUSE.editions.all()[-1]
    paths = [
        *(f"protocols/{chapter.slug}/" for chapter in chapters(shipped_editions().values())),
        *(f"editions/{edition.id}/" for edition in editions.all_editions()),
        *(f"editions/{latest.id}/tables/{key}/" for key in latest.tables),
        *("", "readings/", "calculator/", f"editions/{latest.id}/schema.json", "methods/qc1.steam/schema.json"),
    ]
    assert [path for path in paths if client.get(f"/reference/{path}").status_code != 200] == []


@pytest.mark.parametrize(
    "path", ["protocols/qc-99/", "methods/qc1.none/", "editions/none/", "editions/qc-2016/tables/9/", "calculator/x/"]
)
def test_what_does_not_exist_is_not_found(client, path):
    assert client.get(f"/reference/{path}").status_code == 404


def test_an_edition_says_what_it_reflects_with_its_thresholds_and_deadlines(client):
    text = text_of(client.get("/reference/editions/qc-2010/"))
    assert "reflète l’arrêté ministériel du 6 décembre 2010" in text
    assert "Seuil de déclaration art. 6.1 10 000 t éq. CO₂" in text
    assert "1er juin 2012" in text


def test_a_year_without_the_method_is_not_passed_off_as_another(client):
    assert "n’existe pas pour l’année demandée" in text_of(client.get("/reference/calculator/qc1.steam/?year=1999"))


def test_the_calculator_gives_the_tonnes_with_their_trace_and_stores_nothing(client):
    with CaptureQueriesContext(connection) as queries:
        text = text_of(client.post(CALCULATOR, DIESEL))
    # Equation 1-6: 100 kL × 0.75 t/kL × 3.664.
    assert "CO₂274,800" in text.replace(" ", "")
    assert "Équation 1-6" in text
    writes = [query["sql"] for query in queries if query["sql"].startswith(("INSERT", "UPDATE"))]
    assert [sql for sql in writes if "shared_cache" not in sql] == []


def test_a_published_edition_governs_its_years(client, monkeypatch):
    shipped = GREENHOUSE.editions.for_year(2016)
    gases = shipped.tables["A.1"]
    rows = {gas: replace(row, values={"gwp": Decimal(2 * (gas == "CO2"))}) for gas, row in gases.rows.items()}
    published = replace(shipped, id="new", last_year=2016, tables=shipped.tables | {"A.1": replace(gases, rows=rows)})
    monkeypatch.setattr(editions, "published_editions", lambda: [published])

    assert "549,600 t éq. CO₂" in text_of(client.post(CALCULATOR, DIESEL))
    assert "/editions/qc-2016/" in client.get("/reference/methods/qc1.steam/?year=2017").text
    assert client.get("/reference/editions/new/").status_code == 200


def test_an_anonymous_visitor_is_slowed_and_keeps_what_was_typed(client, monkeypatch):
    monkeypatch.setattr(calculator, "ANONYMOUS_LIMIT", RateLimit("test", most=2, seconds=60))
    with time_machine.travel(NOON + timedelta(seconds=20), tick=False):
        responses = [client.post(CALCULATOR, DIESEL) for _ in range(3)]
        assert client.post(CALCULATOR, DIESEL, REMOTE_ADDR="192.0.2.7").status_code == 200
    assert [response.status_code for response in responses] == [200, 200, 429]
    assert responses[2]["Retry-After"] == "40"
    assert 'value="0,75"' in responses[2].text
    assert "274,800" not in responses[2].text
    with time_machine.travel(NOON + timedelta(seconds=60), tick=False):
        assert client.post(CALCULATOR, DIESEL).status_code == 200


def test_the_addresses_of_one_ipv6_subscriber_are_one_visitor(rf):
    first, second, other = (visitor(rf.get("/", REMOTE_ADDR=f"2001:db8:{end}")) for end in (":1", ":2", "1::1"))
    assert first == second != other
