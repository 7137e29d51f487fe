from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from apps.declarations.models import Declaration
from apps.other_reports.coal_units.models import Filing, Outcome, Unit
from apps.other_reports.coal_units.services import filings
from apps.protocols.coal.filings.examining import KINDS
from apps.support.accounts.models import Role
from apps.support.demo import coal_units
from apps.support.demo.accounts import load_accounts
from tests.accounts.factories import make_ministry_member
from tests.coal_units.factories import make_reviewer, make_station
from tests.declarations.factories import content_of, make_plant
from tests.protocols.test_coal_filings import CAPTURE, EMERGENCY

pytestmark = pytest.mark.django_db


def url(name, *arguments):
    return reverse(f"coal_units:{name}", args=[getattr(each, "pk", each) for each in arguments])


def test_only_an_electricity_generator_sees_one_link(client):
    for sector, count in (("electricity_generation", 1), ("cement", 0)):
        plant = make_plant(sector=sector)
        client.force_login(plant.preparer)
        assert client.get(plant.establishment.get_absolute_url()).text.count("au charbon") == count
        assert "au charbon" not in client.get("/").text


def test_the_home_page_leads_to_the_units_and_their_unsigned_filings(client):
    station = make_station()
    unit = station.register()
    draft = filings.start_filing(station.plant.preparer, unit, "change", timezone.now())
    pages = [url("unit", unit), url("filing", draft), url("filing", unit.filings.get(kind="registration"))]
    for user, listed in ((station.plant.signatory, pages[:2]), (station.reviewer, []), (make_plant().signatory, [])):
        client.force_login(user)
        assert [page for page in pages if page in client.get("/").text] == listed


def test_who_sees_what(client):
    station = make_station()
    plant, unit = station.plant, station.register()
    signed = station.file(unit, "emergency", EMERGENCY, "2020-02-02")
    draft = filings.start_filing(plant.preparer, unit, "change", timezone.now())
    report, unsent, quebec = plant.sign(station.report(unit, 2021)), station.report(unit, 2022), plant.file(12000)
    shared = [
        url("unit", unit),
        url("filing", signed),
        url("signed_file", signed),
        url("download", signed, signed.attachments.get()),
        report.get_absolute_url(),
    ]
    own = [url("filing", draft), url("edit", draft), unsent.get_absolute_url(), quebec.get_absolute_url()]
    expected = [
        (plant.preparer, shared + own),
        (station.reviewer, shared),
        (make_ministry_member(Role.ANALYST, Role.ADMINISTRATOR), own[-1:]),
        (make_reviewer(Role.ADMINISTRATOR), []),
        (make_plant().preparer, []),
    ]
    for user, open_pages in expected:
        client.force_login(user)
        statuses = {page: client.get(page).status_code for page in shared + own}
        assert statuses == {page: 200 if page in open_pages else 404 for page in statuses}
        assert client.get(url("desk")).status_code == (200 if user == station.reviewer else 403)
        assert ("Unit OLD" in client.get(plant.establishment.get_absolute_url()).text) is (user == plant.preparer)
    client.force_login(station.reviewer)
    assert str(unsent.pk) not in client.get(url("unit", unit)).text
    assert client.post(url("start_filing", unit, "emergency")).status_code == 403
    client.force_login(plant.signatory)
    assert client.post(url("decide", signed, "granted"), {"reasons": "Mine"}).status_code == 403


def test_every_kind_has_a_form_and_a_page(client):
    station = make_station()
    unit, organization = station.register(), station.plant.establishment.operator.organization
    client.force_login(station.plant.signatory)
    for kind in KINDS.values():
        filing = Filing.objects.create(unit=unit, organization=organization, kind=kind.key)
        assert "inputs." in client.get(url("edit", filing), {"check": 1}).text
        assert 'name="password"' not in client.get(url("filing", filing)).text


def test_documents_are_attached_and_removed_while_it_is_a_draft(client):
    station = make_station()
    client.force_login(station.plant.preparer)
    client.post(url("start_filing", station.register(), "emergency"))
    filing = Filing.objects.get(kind="emergency")
    assert "Joignez ceci" in client.get(url("filing", filing)).text
    page = client.post(
        url("attach", filing), {"purpose": "proof", "file": SimpleUploadedFile("a.txt", b"a")}, follow=True
    )
    assert "Joignez ceci" not in page.text
    assert "Joignez ceci" in client.post(url("detach", filing, filing.attachments.get()), follow=True).text
    client.post(url("discard", filing))
    assert not Filing.objects.filter(kind="emergency").exists()


def test_what_was_typed_in_a_draft_discarded_meanwhile_is_shown(client):
    station = make_station()
    filing = filings.start_filing(station.plant.preparer, station.register(), "emergency", timezone.now())
    filings.discard(station.plant.signatory, filing)
    client.force_login(station.plant.preparer)
    page = client.post(url("edit", filing), {"about-revision": 0, "inputs.disruption": "Trois pylônes sont tombés"})
    assert ("Trois pylônes sont tombés" in page.text, page.context["back"]) == (True, "/")
    assert client.get(url("edit", filing)).status_code == 404


def test_a_temporary_exemption_shows_its_milestones_and_a_proposed_revocation(client):
    station = make_station()
    exemption = station.decide(
        station.file(station.register(), "temporary_exemption", CAPTURE, "2019-06-01"), "2019-07-01"
    )
    client.force_login(station.reviewer)
    proposal = {"reasons": "No <b>study</b>", "ground": "requirement", "day": date(timezone.localdate().year + 1, 6, 1)}
    client.post(url("decide", exemption, Outcome.REVOCATION_PROPOSED), proposal)
    assert "entendue" in client.post(url("decide", exemption, Outcome.REVOKED), {"reasons": "Now"}).text
    client.force_login(station.plant.preparer)
    page = client.get(url("filing", exemption)).text
    assert [
        words
        for words in (
            "No &lt;b&gt;study",
            "Rapport de mise en œuvre 2024",
            url("follow_up", exemption, "representations"),
        )
        if words not in page
    ] == []


def test_the_demo(settings):
    settings.DEMO = True
    load_accounts()
    coal_units.load(timezone.now())
    draft, submitted = Declaration.objects.filter(regime="federal_coal")
    assert submitted.in_force.summary["limit_applies"]
    assert content_of(draft).result.findings == []
    assert [filing.kind for filing in Unit.objects.get().filings.all() if filing.awaits_decision] == ["emergency"]


def test_the_items_of_schedule_3_are_asked_once_the_design_study_is_done(client):
    station = make_station()
    exemption = station.decide(
        station.file(station.register(), "temporary_exemption", CAPTURE, "2019-06-01"), "2019-07-01"
    )
    preparer = station.plant.preparer
    report = filings.start_filing(preparer, exemption.unit, "implementation_report", timezone.now(), exemption)
    client.force_login(preparer)
    asked = []
    for requirement in ("permits", "design_study"):
        values = {"satisfied": [{"requirement": requirement, "satisfied_on": "2019-12-01"}]}
        filings.save_filing(preparer, report, None, values)
        asked.append("Évaluation de la sécurité" in client.get(url("edit", report)).text)
    assert asked == [False, True]
