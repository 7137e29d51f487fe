import csv
import io

import pytest
from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations.models import SealedCopy
from apps.declarations.sealed_copies import make_sealed_copy
from apps.facilities.models import Establishment
from apps.ministry.reference.rate_limit import RateLimit
from apps.ministry.review.desk import decisions
from apps.ministry.review.register import seals
from apps.ministry.review.register.publishing import publish_year
from apps.ministry.review.views import register
from apps.support.accounts.models import AuditEvent
from apps.support.sealing.checking import SealCheck
from apps.support.storage.files import read, store
from apps.verification.models import SealedReport
from tests.declarations.factories import GAS, make_plant
from tests.review.helpers import AWKWARD, accept, load, text_of, url, work
from tests.verification.factories import make_report


@pytest.fixture
def public():
    cache.clear()
    return Client(headers={"accept-language": "en"}, HTTP_COOKIE="django_language=en")


def publish(analyst, year=2016, shows_imported=False):
    publish_year(analyst, year, timezone.now(), shows_imported=shows_imported)
    work()


def names(public, **query):
    return [row.name for row in public.get(url("register", **query)).context["page"]]


def test_only_accepted_declarations_of_a_published_year_are_public(analyst, desk, public):
    plant, waiting = make_plant(name="Accepted"), make_plant(name="Waiting")
    accept(analyst, plant.file(11111, year=2015))
    version = plant.file(12000)
    accept(analyst, version)
    waiting.file(13000)
    work()
    own = url("register_establishment", plant.establishment.pk)
    assert "No year is published" in text_of(public.get(url("register")))
    assert {public.get(address).status_code for address in (own, url("register_csv", 2016))} == {404}

    desk.post(url("publish", 2016))
    assert names(public) == ["Accepted"]
    assert "11,111" not in text_of(public.get(own))
    hidden = [url("register", year=2015), url("register_establishment", waiting.establishment.pk)]
    assert {public.get(address).status_code for address in hidden} == {404}
    assert "Withdraw from the register" in text_of(desk.get(url("publications")))

    plant.sign(plant.correct(version.declaration, 12500))
    work()
    assert "12,500" not in text_of(public.get(own))
    desk.post(url("withdraw", 2016), {"reason": "Too early"})
    assert AuditEvent.objects.get(action="register.withdrawn").reason == "Too early"
    assert public.get(url("register_csv", 2016)).status_code == 404


def test_imported_totals_show_only_by_choice_labelled_and_never_over_an_accepted_declaration(analyst, public):
    version = make_plant(npri_id="77", name="Declared").file(12000)
    load("G1,Imported plant,,327310,2016,CO2,50000,", "G1,Imported plant,,327310,2016,HFC,,7", "G2,x,77,,2016,CO2,5,")
    own = url("register_establishment", Establishment.objects.get(external_id="G1").pk)
    publish(analyst)
    assert (names(public), public.get(own).status_code) == ([], 404)
    assert public.get(url("register_totals")).context["totals"].total_co2e == 0
    accept(analyst, version)
    publish(analyst, shows_imported=True)
    rows = public.get(url("register")).context["page"]
    assert [(row.name, row.published_co2e) for row in rows] == [("Imported plant", 50007), ("Declared", 12000)]
    for address in (url("register"), own, url("register_csv", 2016)):
        assert "Imported total" in text_of(public.get(address))
    assert "HFC (t CO₂e)" in text_of(public.get(own))


def test_search_totals_trend_and_csv(analyst, public):
    plant = make_plant(name=AWKWARD, sector="cement", region="06")
    for version in (
        plant.file(11000, year=2015),
        plant.file(12000),
        make_plant(name="B", sector="cement", region="03").file(13000),
        make_plant(name="C", sector="lime", region="03").file(14000),
    ):
        accept(analyst, version)
    publish(analyst, 2015)
    publish(analyst)
    assert names(public) == ["C", "B", AWKWARD]
    assert names(public, search="COTE freres") == names(public, region="06") == names(public, year=2015) == [AWKWARD]
    assert (names(public, sector="lime"), names(public, sector="none")) == (["C"], [])
    totals = public.get(url("register_totals")).context["totals"]
    assert [(item.key, item.establishments, item.total_co2e) for item in totals.by_sector + totals.by_region] == [
        ("cement", 2, 25000), ("lime", 1, 14000), ("03", 2, 27000), ("06", 1, 12000),
    ]  # fmt: skip
    response = public.get(url("register_establishment", plant.establishment.pk))
    assert response.context["trend"].rows == [("2015", [11000]), ("2016", [12000])]
    assert b"<b>" not in response.content
    (row,) = csv.DictReader(io.StringIO(public.get(url("register_csv", 2016, region="06")).content.decode("utf-8-sig")))
    assert (row["Establishment"], row["Total (t CO₂e)"], row["CO2 (t)"]) == (f"'{AWKWARD}", "12000", "12000")


def test_no_fuel_production_or_process_data_is_public(analyst, public):
    plant = make_plant(processes="Secret process", activities="Secret activity")
    declaration = plant.start()
    plant.add(declaration, inputs=GAS | {"quantity": "7654321"}, name="Secret boiler", notes="Secret note")
    accept(analyst, plant.sign(declaration))
    publish(analyst)
    own = url("register_establishment", plant.establishment.pk)
    pages = [url("register"), url("register_totals"), url("register_csv", 2016), own]
    seen = " ".join(text_of(public.get(page)) for page in pages).replace("Natural gas transmission", "")
    assert "CH₄" in seen
    secrets = ["Secret", "7654321", "7,654,321", "Natural gas", "natural_gas", "m³", "QC.1", "Responsable fictif"]
    assert [secret for secret in secrets if secret in seen] == []


def test_published_amounts_are_rounded_and_name_their_potentials(analyst, public):
    """7,654,321 m³ and 100 m³ more give 14,375.30 t and 14,375.49 t of CO₂, 0.283 t of CH₄ and 0.253 t of N₂O."""
    for quantity in ("7654321", "7654421"):
        plant = make_plant()
        declaration = plant.start()
        plant.add(declaration, inputs=GAS | {"quantity": quantity})
        accept(analyst, plant.sign(declaration))
    publish(analyst)
    rows = csv.DictReader(io.StringIO(public.get(url("register_csv", 2016)).content.decode("utf-8-sig")))
    columns = ("CO2 (t)", "CH4 (t)", "N2O (t)", "Edition", "Warming potential of CH4", "Warming potential of N2O")
    assert [[row[name] for name in columns] for row in rows] == [["14376", "0.3", "0.26", "qc-2016", "21", "310"]] * 2
    entry = public.get("/api/v1/register/years/2016/entries").json()["items"][0]
    assert entry["gases"] == {"CO2": "14376", "CH4": "0.3", "N2O": "0.26"}
    assert entry["warming_potentials"] == {"CO2": "1", "CH4": "21", "N2O": "310"}
    page = text_of(public.get(url("register_establishment", plant.establishment.pk)))
    assert (">14,376<" in page, "CH₄ = 21" in page) == (True, True)


def test_a_year_that_is_not_over_is_not_published(analyst):
    with pytest.raises(RefusedError):
        publish(analyst, timezone.localdate().year)


def test_the_register_is_linked_from_the_welcome_page_and_the_footer(public):
    assert text_of(public.get("/")).count(f'href="{url("register")}"') == 2


def check(public, pdf):
    return public.post(url("check_seal"), {"pdf": SimpleUploadedFile("a.pdf", pdf)})


def sealed(version):
    make_sealed_copy(version.pk, timezone.now())
    return read(SealedCopy.objects.get(pk=version.pk).pdf)


def test_a_pdf_is_in_force_superseded_or_voided_and_an_altered_one_is_not_opened(plant, analyst, public, monkeypatch):
    first = plant.file(12000)
    pdf = sealed(first)
    page = text_of(check(public, pdf))
    assert "This version is in force" in page
    assert "same figures again" in page
    second = plant.sign(plant.correct(first.declaration, 12100))
    assert "This version is superseded" in text_of(check(public, pdf))
    for version in (second, first):
        decisions.void(analyst, version.declaration, version.pk, "A private reason", timezone.now())
    page = text_of(check(public, pdf))
    assert "This version was voided" in page
    assert "private reason" not in page

    monkeypatch.setattr(seals, "check_figures", lambda *given: pytest.fail("An untrusted file was opened"))
    assert "altered after it was sealed" in text_of(check(public, pdf + b"\n"))
    assert "has no seal" in text_of(check(public, b"%PDF-1.7"))


def test_a_verification_report_is_checked_against_its_version(plant, public, monkeypatch):
    monkeypatch.setattr(seals, "check_with_record", lambda pdf: SealCheck(intact=True, trusted=True))
    assert "not a declaration on record" in text_of(check(public, b"report"))
    version = plant.file(30000)
    SealedReport.objects.create(report=make_report(version), pdf=store(b"report"), sealed_at=timezone.now())
    page = text_of(check(public, b"report"))
    assert ("This is a verification report" in page, "version is in force" in page, "later report" in page) == (
        True,
        True,
        False,
    )
    make_report(version, "negative")
    assert "A later report" in text_of(check(public, b"report"))


def test_checks_are_limited(public, monkeypatch):
    monkeypatch.setattr(register, "SEAL_CHECKS", RateLimit("seal", most=2, seconds=10**9))
    responses = [check(public, b"%PDF-1.7") for _ in range(3)]
    assert [response.status_code for response in responses] == [200, 200, 429]
    assert int(responses[-1]["Retry-After"]) > 0
