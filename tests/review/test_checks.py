from decimal import Decimal
from pathlib import Path

import pytest
from django.utils import timezone

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.declarations.models import ImportedYear, SealedCopy
from apps.declarations.services import drafts
from apps.facilities.record import record_changed
from apps.ministry.review.checks import figures, running
from apps.ministry.review.checks.intensity import intensity_of
from apps.ministry.review.desk import decisions
from apps.ministry.review.models import StaleChecks
from apps.protocols.declaration import read_json
from apps.protocols.recomputation import Difference
from apps.support.storage.files import store
from tests.declarations.factories import GAS, content_of, make_plant
from tests.protocols.helpers import declare, reported, source
from tests.review.helpers import case_of, flags_of, text_of, url
from tests.verification.factories import make_report

OIL = {"fuel": "heavy_fuel_oil", "use": "industrial", "quantity": "1000", "flowmeter": "none"}


@pytest.mark.parametrize(
    ("tonnes", "reason"),
    [
        (17999, None),
        (12001, None),
        (18000, "Total emissions: up 20% from 2015, from 15,000 to 18,000 t CO₂e."),
        (11250, "Total emissions: down 25% from 2015, from 15,000 to 11,250 t CO₂e."),
    ],
)
def test_a_jump_is_a_fifth_or_more(plant, tonnes, reason):
    plant.file(15000, year=2015)
    assert flags_of(plant.file(tonnes)) == ({"jump": reason} if reason else {})


def test_checks_follow_a_change_to_the_year_before(plant, analyst):
    version = plant.file(20000)
    assert flags_of(version) == {}
    ImportedYear.objects.create(
        establishment=plant.establishment, year=2015, total_co2e=11000, verification_co2e=11000,
        gases={"CO2": "10000", "SF6": "0"}, co2e_only={"PFC": "1000"},
    )  # fmt: skip
    record_changed([plant.establishment.pk])
    flags = flags_of(version)
    assert "were imported" in flags["jump"]
    assert "no longer: PFC." in flags["vanished"]
    earlier = plant.file(19000, year=2015)
    assert flags_of(version) == {}
    corrected = plant.sign(plant.correct(earlier.declaration, 12000))
    assert "from 12,000" in flags_of(version)["jump"]
    decisions.void(analyst, corrected.declaration, corrected.pk, "In error", timezone.now())
    assert flags_of(version) == {}


def test_a_source_or_gas_that_vanished_and_a_changed_method(plant):
    before = plant.draft(1000, 50, year=2015)
    plant.add(before, name="Boiler")
    plant.sign(before)
    after = plant.draft(1000)
    plant.add(after, "other.reported", reported(1900)["inputs"], name="Boiler")
    breaches = [finding for finding in content_of(after).result.findings if finding.severity == "breach"]
    drafts.justify(plant.preparer, after, {(f.source_id, f.code): "Meter lost" for f in breaches}, timezone.now())
    flags = flags_of(plant.sign(after))
    assert flags["vanished"] == (
        "Gases emitted in 2015 and no longer: CH₄, N₂O. Sources that emitted in 2015 and no longer do: Source 2."
    )
    assert flags["method"].startswith("“Boiler” changed method since 2015")
    assert "Justification: “Meter lost”" in flags["breach"]


@pytest.mark.parametrize(
    ("tonnes", "threshold"),
    [(9499, None), (9500, "10,000"), (9999, "10,000"), (10000, None), (23749, None), (24999, "25,000"), (25000, None)],
)
def test_just_under_a_threshold_is_within_five_percent(plant, tonnes, threshold):
    flags = flags_of(plant.file(tonnes))
    assert flags["near_threshold"].endswith(f"of {threshold} t.") if threshold else flags == {}


@pytest.mark.parametrize(
    ("share", "reasons"), [("0.1", []), ("0.125", ["Share of data replaced or estimated: Kiln (12.5%)."])]
)
def test_much_substituted_data_is_more_than_a_tenth(share, reasons):
    result = declare(reported(12000, name="Kiln"))
    result.sources[0].substituted_share = Decimal(share)
    assert [flag.reason.en for flag in figures.substituted_data(result)] == reasons


def test_a_negative_verification_counts_once_it_is_transmitted(plant, desk):
    version = plant.file(30000)
    make_report(version, "negative", transmitted=False)
    assert list(flags_of(version)) == ["withheld_report"]
    make_report(version, "negative")
    assert list(flags_of(version)) == ["negative_verification"]
    assert "conclusion is negative" in text_of(desk.get(url("queue")))


def test_a_different_recomputation(plant):
    version = plant.file(12000)
    assert flags_of(version) == {}
    differences = to_document([Difference(Text("Total", "Total"), Decimal(12000), Decimal(12001))])
    SealedCopy.objects.create(
        submission=version.submission, pdf=store(b"x"), sealed_at=timezone.now(), differences=differences
    )
    record_changed([plant.establishment.pk], version.declaration_id)
    assert flags_of(version)["recomputation"].endswith("differently: Total.")
    assert len(decisions.concerns(version.declaration)) == 1


def test_intensity_is_by_production_where_a_method_reports_it():
    case = read_json((Path(__file__).parents[1] / "conformance/methods/qc4.calcination.json").read_bytes())
    kiln = case["declaration"]["sources"][0]
    clinker = sum(Decimal(month["clinker"]) for month in kiln["inputs"]["months"])
    result = declare(kiln, source("qc1.default_heat_value", GAS))
    found = intensity_of(result)
    assert found.unit.en == "t CO₂e per t (Clinker)"
    assert found.value == round(result.total_co2e / clinker, 9)
    assert intensity_of(declare(reported(12000))) is None


def burn(inputs, sector="other"):
    plant = make_plant(sector=sector)
    declaration = plant.start()
    plant.add(declaration, inputs=inputs)
    return plant.sign(declaration)


def test_an_intensity_far_from_the_median_is_flagged_once_there_are_five_peers(analyst):
    oil, elsewhere = burn(OIL), burn(OIL, "cement")
    peers = [burn(GAS) for _ in range(4)]
    assert flags_of(oil) == {}
    peers.append(burn(GAS))
    # Natural gas: 49.01 kg of CO₂ per GJ, with 0.966 g of CH₄ at 21 and 0.861 g of N₂O at 310, is 49.3.
    assert "against a median of 49.3 for 5 other" in flags_of(oil)["intensity"]
    assert flags_of(peers[0]) == flags_of(elsewhere) == {}
    decisions.void(analyst, peers[0].declaration, peers[0].pk, "In error", timezone.now())
    assert flags_of(oil) == {}


def test_the_worker_checks_on_commit_and_a_failure_waits_for_the_sweep(plant, committed, monkeypatch):
    first, second = plant.file(9900), make_plant().file(9900)
    real = running._year_before
    monkeypatch.setattr(running, "_year_before", lambda item: 1 / 0 if item.pk == first.declaration_id else real(item))
    assert running.check_stale_cases() == 1
    assert (case_of(first).checked, case_of(second).risk) == (False, 3)
    monkeypatch.undo()
    with committed():
        ImportedYear.objects.create(
            establishment=plant.establishment, year=2015, total_co2e=9900, verification_co2e=9900
        )
        record_changed([plant.establishment.pk])
    assert (case_of(first).risk, StaleChecks.objects.count()) == (3, 0)
