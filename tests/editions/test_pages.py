import json
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.ministry.review.editions import tasks
from apps.protocols.declaration import read_json
from apps.protocols.editions.model import read_edition
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from apps.support.accounts.models import AuditEvent
from tests.accounts.factories import make_ministry_member
from tests.declarations.factories import make_plant
from tests.editions.factories import METHANE_25, administrator, figure, propose, publish, start
from tests.verification.factories import make_firm

pytestmark = pytest.mark.django_db


@pytest.fixture
def user(client):
    client.force_login(user := administrator(language="en"))
    return user


def text(response):
    return unescape(response.content.decode())


def save(client, stored, page, **values):
    url = f"/editions/{stored.id}/{page}/"
    seen = client.get(url).context["form"].initial["seen"]
    response = client.post(url, {"seen": seen, "citation": "Test order"} | values)
    stored.refresh_from_db()
    return response


def test_every_page_and_form_of_a_draft_opens_for_its_keepers_only(client, user):
    stored = start(user)
    edition = stored.edition
    pages = ["", "details/", "preset/", "review/", "discard/", "parameters/", "rules/", "deadlines/"]
    pages += ["parameters/qc4.organic_carbon/", "deadlines/declaration/", *(f"rules/{key}/" for key in edition.rules)]
    pages += [f"tables/{key}/{page}" for key in edition.tables for page in ("", "add/")]
    urls = ["/editions/", "/editions/upload/", *(f"/editions/{stored.id}/{page}" for page in pages)]
    assert {url: status for url in urls if (status := client.get(url).status_code) != 200} == {}
    client.force_login(make_ministry_member())
    assert {client.get(url).status_code for url in urls[:12]} == {404}
    assert "/editions/" not in text(client.get("/")).replace("/reference/editions/", "")
    assert client.get(f"/reference/editions/{stored.id}/").status_code == 404


def test_each_kind_of_figure_is_changed_with_its_citation(client, user):
    stored = start(user)
    save(client, stored, "parameters/reporting_threshold", value="7 500.5")
    save(client, stored, "deadlines/verification", month="7", day="31")
    save(client, stored, "rules/years_without_verification", value="2024, 2011")
    save(client, stored, "rules/unverified_categories", value=["landfill"])
    save(client, stored, "rules/correction_limit_is_inclusive")
    save(client, stored, "tables/30-1/add", code="diesel", label_fr="Diesel", label_en="Diesel", values_liquid="2.5")
    edition = stored.edition
    assert (str(edition.parameter("reporting_threshold")), edition.parameter("reporting_threshold").origin.en) == (
        "7500.5",
        "Test order",
    )
    assert str(edition.deadlines["verification"].for_report_year(2024)) == "2025-07-31"
    assert (edition.listed("years_without_verification"), edition.listed("unverified_categories")) == (
        ["2011", "2024"],
        ["landfill"],
    )
    assert not edition.applies("correction_limit_is_inclusive")
    assert edition.rows("30-1")["diesel"].citations == {"liquid": "Test order"}
    assert "July 31" in text(client.get(f"/editions/{stored.id}/review/"))
    assert "7,500.5" in text(client.get(f"/organizations/{AuditEvent.objects.first().organization_id}/audit/"))
    assert client.post(f"/editions/{stored.id}/tables/A.1/rows/CH4/remove/").status_code == 404
    client.post(f"/editions/{stored.id}/tables/30-1/rows/diesel/remove/")
    stored.refresh_from_db()
    assert stored.edition.rows("30-1") == {}


@pytest.mark.parametrize(
    ("page", "values", "field"),
    [
        ("deadlines/declaration", {"month": "6", "day": "31"}, "day"),
        ("parameters/minor_sources_share", {"value": "3"}, "value"),
        ("parameters/minor_sources_share", {"value": "0.05", "citation": "6.3"}, "citation"),
        ("tables/A.1/add", {"code": "CH4", "label_fr": "a", "label_en": "a", "values_gwp": "1"}, "code"),
        ("tables/A.1/add", {"code": "é", "label_fr": "a", "label_en": "a", "values_gwp": "1"}, "code"),
        (
            "tables/1-4/rows/natural_gas/change",
            {"label_fr": "a", "label_en": "a", "values_co2": "1"},
            "values_co2_by_quantity",
        ),
    ],
)
def test_a_refused_change_is_shown_at_its_field_and_nothing_is_saved(client, user, page, values, field):
    stored = start(user)
    before = stored.sha256
    assert (list(save(client, stored, page, **values).context["form"].errors), stored.sha256) == ([field], before)


def test_a_save_over_someone_else_s_is_noticed_and_can_be_repeated(client, user):
    stored, page = start(user), "parameters/reporting_threshold"
    stale = client.get(f"/editions/{stored.id}/{page}/").context["form"].initial["seen"]
    save(client, stored, page, value="9000")
    form = save(client, stored, page, value="8000", seen=stale).context["form"]
    assert (bool(form.non_field_errors()), stored.edition.parameter("reporting_threshold")) == (True, 9000)
    save(client, stored, page, value="8000", seen=form["seen"].value())
    assert stored.edition.parameter("reporting_threshold") == 8000


def test_an_edition_is_downloaded_changed_and_uploaded(client, user):
    def upload(document):
        return client.post(
            "/editions/upload/", {"file": SimpleUploadedFile("e.json", json.dumps(document).encode())}, follow=True
        )

    document = read_json(client.get("/editions/qc-2021/edition.json").content)
    assert read_edition(document) == QUEBEC_EDITIONS.get("qc-2021")
    document["tables"]["A.1"]["rows"]["CH4"]["values"]["gwp"] = "25"
    assert "tables / A.1 / rows / CH4 / citations / gwp: Cite" in text(upload(document))
    assert "An object is expected" in text(upload([]))
    assert "not a known regime" in text(upload(document | {"id": "x", "regime": "x"}))
    document["tables"]["A.1"]["rows"]["CH4"]["citations"] = {"gwp": "Test order"}
    assert upload(document).context["edition"].factor("A.1", "CH4", "gwp") == 25


def test_the_review_also_compares_with_an_edition_that_would_be_replaced(client, user):
    published = publish(**METHANE_25)
    comparisons = client.get(f"/editions/{start(user).id}/review/").context["comparisons"]
    assert [other.id for other, _, _ in comparisons] == ["qc-2021", published.id]
    assert [(found.old.value.en, found.new.value.en) for found in comparisons[1][2]] == [("25", "21")]


def test_a_published_edition_is_public_and_read_only(client, user):
    stored = publish(**figure("1-4", "natural_gas", "co2", "50.5", "<b>Order</b>"))
    assert client.get(f"/editions/{stored.id}/details/").status_code == 302
    values = {"value": "1", "citation": "x"}
    assert "Published" in text(client.post(f"/editions/{stored.id}/parameters/reporting_threshold/", values))
    client.logout()
    page = client.get(f"/reference/editions/{stored.id}/tables/1-4/").content.decode()
    assert ("50,5" in page or "50.5" in page, "&lt;b&gt;Order" in page) == (True, True)


def test_the_queries_of_the_list_and_the_review_do_not_grow(client, user, committed):
    def counts():
        make_plant().file(100, year=timezone.localdate().year - 1)
        with committed():
            stored = propose(administrator(), **METHANE_25)
        with CaptureQueriesContext(connection) as queries:
            assert [client.get(url).status_code for url in ("/editions/", f"/editions/{stored.id}/review/")] == [
                200,
                200,
            ]
        return len(queries)

    counts()
    assert counts() == counts()


def test_a_filing_made_meanwhile_is_shown_at_once_and_before_any_approval(client, user):
    year = timezone.localdate().year - 1
    make_plant().file(100, year=year)
    stored = propose(administrator())
    url, shown = f"/editions/{stored.id}/", {"sha256": stored.sha256}
    page = text(client.get(f"{url}review/"))
    assert ("would change: 0 of 1." in page, "Approve and publish" in page) == (True, True)

    make_plant(name="Latecomer").file(100, year=year)
    page = text(client.post(f"{url}approve/", shown, follow=True))
    assert ("including any just filed" in page, "0 of 2." in page, "Latecomer" in page) == (True, True, True)
    assert "The edition is published." in text(client.post(f"{url}approve/", shown, follow=True))


@pytest.mark.parametrize(("limit", "left"), [("MOST_FOR_A_PAGE", 2), ("SECONDS_FOR_A_PAGE", 1)])
def test_a_long_trial_does_not_hold_up_its_page_and_cannot_be_approved_yet(client, user, monkeypatch, limit, left):
    monkeypatch.setattr(tasks, limit, 0)
    for _ in range(2):
        make_plant().file(100, year=timezone.localdate().year - 1)
    page = text(client.get(f"/editions/{propose(administrator()).id}/review/"))
    assert f"still to be calculated: {left}." in page
    assert ("would change" in page, "Approve and publish" in page) == (False, False)


def test_the_review_counts_the_drafts_that_a_verifier_would_have_to_take_again(client, user):
    plant, stored = make_plant(), start(user, first_year=2023, **METHANE_25)
    assert "with a verifier" not in text(client.get(f"/editions/{stored.id}/review/"))
    make_firm().engaged(plant, plant.draft(30000, year=2023))
    page = text(client.get(f"/editions/{stored.id}/review/"))
    assert "no longer be filed as they are: 1." in page
    assert plant.establishment.name not in page
