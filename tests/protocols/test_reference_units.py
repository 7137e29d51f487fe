"""Sections 6.2 (8) a and 6.7 (2), and QC.1.2 (1.1)."""

from decimal import Decimal as D
from pathlib import Path

import pytest

from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration, read_json
from apps.protocols.editions.model import read_edition
from apps.protocols.greenhouse.corrections import measure_correction
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.protocols.helpers import codes, declare, reported, source

KILN, DRYER = reported(600000, name="Kiln"), reported(1000, name="Dryer")


def unit(quantity, name="Clinker", measure="t", **rest):
    return {"name": name, "unit": measure, "quantity": quantity and str(quantity), **rest}


def share(name, to, part=None):
    return {"source": name, "reference_unit": to, "share": part}


def plant(*units, year=2025, sources=(KILN, DRYER), **rest):
    return declare(*sources, year=year, reference_units=list(units), **rest)


def emissions(result):
    return [each.co2e for each in result.reference_units]


@pytest.mark.parametrize(
    ("year", "severities"), [(2020, []), (2021, ["warning"]), (2023, ["warning"]), (2024, ["breach"])]
)
def test_a_verified_emitter_is_asked_for_them(year, severities):
    assert [found.severity for found in plant(year=year).findings] == severities
    assert plant(year=year, justifications={"reference_units_missing": "No allocation."}).can_submit
    assert plant(year=year, sources=[DRYER]).findings == []


def test_a_single_unit_takes_every_source_and_raises_no_question():
    result = plant(unit("800 kt"))
    [clinker] = result.reference_units
    assert (clinker.quantity, clinker.co2e, clinker.intensity, result.findings) == (800000, 601000, D("0.75125"), [])
    assert emissions(plant(unit(1), reference_unit_sources=[share("Dryer", "none")])) == [600000]


def test_sources_are_assigned_or_shared():
    rows = [share("Kiln", "Clinker"), share("Dryer", "Lime", "30 %"), share("Dryer", "Clinker")]
    result = plant(unit(800000), unit(500, "Lime"), reference_unit_sources=rows)
    assert (emissions(result), result.findings) == ([600700, 300], [])
    partly = plant(unit(800000), unit(500, "Lime"), reference_unit_sources=rows[:2])
    assert (emissions(partly), codes(partly), partly.can_submit) == ([600000, 300], {"source_unassigned"}, True)


@pytest.mark.parametrize(
    "rows",
    [
        [share("Kiln", "Clinker", "0.7"), share("Kiln", "Lime", "0.31")],
        [share("Kiln", "Clinker"), share("Kiln", "Lime")],
        [share("Kiln", "Clinker", "0.1")] * 2,
        [share("Mill", "Clinker")],
        [share("Kiln", "Cement")],
        [share("Kiln", "Clinker", "30")],
        "Kiln",
    ],
)
def test_shares_that_cannot_hold_are_an_error_and_give_no_intensity(rows):
    result = plant(unit(800000), unit(500, "Lime"), reference_unit_sources=rows)
    assert (result.can_submit, [each.intensity for each in result.reference_units]) == (False, [None, None])


@pytest.mark.parametrize(
    "units",
    [
        [unit(None)],
        [unit(-1)],
        [unit("5 kL")],
        [unit(1, None)],
        [unit(1, measure=None)],
        [unit(1), unit(2, "CLINKER")],
        [7],
        {},
    ],
)
def test_a_unit_that_cannot_be_read_is_an_error(units):
    assert "error" in {found.severity for found in declare(KILN, year=2025, reference_units=units).findings}


def test_emissions_by_fuel_leave_out_biomass_co2_and_what_is_not_verified():
    """1,000,000 m³ × 0.03832 GJ/m³ × (49.01 kg + 21 × 0.966 g + 310 × 0.861 g) = 1,889.0683 t."""
    gas = source("qc1.default_heat_value", {"fuel": "natural_gas", "use": "industrial", "quantity": "1000000"})
    wood = reported(9000)
    wood["inputs"]["emissions"][0]["biomass"] = True
    [found] = plant(unit(1), sources=[gas, wood, reported(50, category="mobile_equipment"), DRYER]).reference_units
    lines = [(line.kind, line.fuel, round(line.co2e, 3)) for line in found.emissions]
    assert lines == [("combustion", "natural_gas", D("1889.069")), ("other", "", 1000)]


def test_months_add_up_and_a_missing_one_is_no_zero():
    months = [{"month": month, "quantity": str(month)} for month in range(1, 13)]
    whole, short = (
        plant(unit(None, quantity_from="months"), reference_unit_months=rows) for rows in (months, months[1:])
    )
    assert (whole.reference_units[0].quantity, whole.findings) == (78, [])
    assert (codes(short, "breach"), short.can_submit) == ({"year_not_covered"}, False)


def test_a_quantity_is_taken_from_a_methods_production_or_compared_with_it():
    sources = read_json(Path("apps/support/demo/plants/cement_plant.json").read_bytes())["sources"]
    clinker = sum(D(month["clinker"]) for kiln in sources[:2] for month in kiln["inputs"]["months"])
    [taken] = plant(unit(None, measure=None, quantity_from="clinker"), sources=sources).reference_units
    assert (taken.quantity, taken.unit, taken.emissions[-1].kind) == (clinker, "t", "fixed_process")
    assert [codes(plant(unit(tonnes), sources=sources)) for tonnes in (clinker, 860000)] == [
        set(),
        {"reference_unit_differs"},
    ]
    assert not plant(unit(None, quantity_from="lime"), sources=sources).can_submit


def test_the_ministry_keeps_a_list_and_a_filer_can_name_another():
    rows = {"lime": {"label": {"en": "Calcic lime", "fr": "Chaux calcique"}, "reference": "t"}}
    edition = read_edition({"extends": "qc-2024", "tables": {"reference_units": {"rows": rows}}})
    for written in ({"listed": "lime"}, {"name": "chaux calcique"}):
        units = [written | {"quantity": "5"}, unit(7, "Gravel")]
        result = calculate(read_declaration({"report_year": 2025, "reference_units": units}), edition)
        assert [(each.key, each.listed, each.unit) for each in result.reference_units] == [
            ("lime", True, "t"),
            ("gravel", False, "t"),
        ]


@pytest.mark.parametrize(("tonnes", "severities"), [(800000, []), (600000, ["warning"]), (800, ["breach"])])
def test_the_intensity_is_set_against_last_years(tonnes, severities):
    last = {"name": "clinker", "unit": "kt", "quantity": "800", "co2e": "600000"}
    history = [{"report_year": 2024, "total_co2e": 600000, "verification_co2e": 600000, "reference_units": [last]}]
    result = plant(unit(tonnes), history=history)
    assert [found.severity for found in result.findings] == severities
    assert [(year.quantity, year.intensity) for year in result.reference_units[0].earlier] == [(800000, D("0.75"))]


def size(before, after, year=2025, sources=(KILN,)):
    results = (plant(*units, year=year, sources=sources) for units in (before, after))
    return measure_correction(*results, QUEBEC_EDITIONS.for_year(year))


@pytest.mark.parametrize("year", [2021, 2025])
@pytest.mark.parametrize(
    ("after", "verified"),
    [
        ([unit(799200), unit(1000, "Lime")], True),
        ([unit("799200.001"), unit("1000.999", "Lime")], False),
        ([unit(799999), unit(1001, "Lime")], True),
        ([unit(1000, "LIME"), unit(800, "Clinker", "kt")], False),
        ([unit(800000, "Grey clinker"), unit(1000, "Lime")], False),
        ([unit(800000, measure="kg"), unit(1000, "Lime")], True),
        ([unit(800000, measure="kL"), unit(1000, "Lime")], True),
        ([unit(1000), unit(800000, "Lime")], True),
        ([unit(800000)], True),
        ([unit(800000), unit(1000, "Lime"), unit(1, "Gravel")], True),
    ],
)
def test_each_unit_of_a_correction_is_measured_on_its_own(year, after, verified):
    found = size([unit(800000), unit(1000, "Lime")], after, year)
    assert (found.error_co2e, found.must_verify, found.attestation is None) == (0, verified, verified)


def test_the_limit_concerns_only_a_verified_emitter_from_2021():
    for found in (size([unit(100)], [unit(200)], sources=[DRYER]), size([unit(100)], [unit(200)], 2020)):
        assert (found.must_verify, found.attestation) == (False, None)
