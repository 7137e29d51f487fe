"""The general methods of docs/calculators.md. Each expected figure is worked out by hand."""

from decimal import Decimal

import pytest

from apps.protocols.data_methods.checking import method_problems
from apps.protocols.declaration import read_declaration
from apps.protocols.editions.examples import run_examples
from apps.protocols.editions.files import shipped_editions
from apps.protocols.engine.registry import spec_in
from apps.protocols.greenhouse.sectors import sources_to_consider
from tests.protocols.helpers import close, codes, declare, run, source

EDITION = shipped_editions()["qc-2021"]
CALCULATORS = [
    "qc27.fuel",
    "qc27.own_factors",
    "general.landfill",
    "general.carbon_balance",
    "general.carbonates",
    "general.electrical_equipment",
    "general.production_factor",
]
# 3,000 t hold 200 t of methane, of which 1 − e^−0.057 = 0.0554059306 comes out in the first year.
LANDFILL = {
    "opening_year": "2024",
    "precipitation": "wet",
    "cover": "membrane",
    "deposits": [{"buried_in": "2024", "mass": "3000"}],
    "collection": "none",
}
FIRST_YEAR = Decimal("11.0811861267")


def example(key):
    return spec_in(EDITION, key).examples[0].inputs


def landfill(**changes):
    return run("general.landfill", 2025, **LANDFILL | changes)


def collected(volume, destination="flared"):
    """At 50 %, 3,000 m³ hold a tonne of methane."""
    return {
        "collection": "collected",
        "recovered": [{"name": "A", "destination": destination, "volume": volume, "methane": "50 %"}],
    }


def years(*given):
    return [{"buried_in": str(year), "mass": "0"} for year in given]


@pytest.mark.parametrize("key", CALCULATORS)
def test_it_is_sound_passes_its_examples_and_says_that_it_is_not_the_protocol(key):
    assert method_problems(EDITION, key, spec_in(EDITION, key)) == []
    (outcome,) = run_examples(EDITION, key)
    assert (outcome.problems, outcome.result.findings) == ([], [])
    assert "not the text of Québec’s protocol" in outcome.result.trace[0].notes[0].text.en
    assert outcome.result.protocol == ("QC.27" if key.startswith("qc27") else "6")


def test_landfills_and_mobile_equipment_count_in_the_total_and_not_for_verification():
    sources = [source("general.landfill", LANDFILL), source("qc27.fuel", example("qc27.fuel"))]
    result = declare(
        *sources, source("general.electrical_equipment", example("general.electrical_equipment")), year=2025
    )
    # 0.24 × 23,900 = 5,736. With 232.7 t from the landfill, and 2,575.63 + 133.15 + 3.93 + 124.31 t from the engines.
    assert (result.verification_co2e, result.total_co2e, result.can_submit) == (5736, 8806, True)


def test_the_mobile_factors_are_those_of_table_1_3():
    for key, row in EDITION.rows("G-1").items():
        held = EDITION.rows("1-3")[{"propane": "propane_industrial"}.get(key, key)].values
        assert row.values == {gas: held[f"{gas}_by_quantity"] for gas in ("co2", "ch4", "n2o")}


def test_each_carbonate_factor_follows_from_atomic_weights():
    metals = {"magnesite": 24.305, "siderite": 55.845, "rhodochrosite": 54.938, "calcite": 40.078}
    metals |= {"potassium_carbonate": 78.196, "barium_carbonate": 137.327, "strontium_carbonate": 87.62}
    metals |= {"lithium_carbonate": 13.88, "sodium_carbonate": 45.98, "dolomite": (40.078 + 24.305) / 2}
    factors = {key: float(row.values["co2"]) for key, row in EDITION.rows("G-4").items() if row.values}
    assert factors == pytest.approx({key: 44.009 / (mass + 60.008) for key, mass in metals.items()}, abs=0.00035)


def test_waste_decays_from_the_year_after_it_is_buried():
    this_year = [*LANDFILL["deposits"], {"buried_in": "2025", "mass": "99000"}]
    assert close(landfill(deposits=this_year).gases["CH4"], FIRST_YEAR)
    assert close(landfill(cover="soil").gases["CH4"], FIRST_YEAR * Decimal("0.9"))


def test_a_closed_landfill_needs_no_row_after_its_last_year():
    result = landfill(opening_year="2014", closing_year="2014", deposits=[{"buried_in": "2014", "mass": "3000"}])
    # e^−0.57 = 0.5655254387
    assert close(result.gases["CH4"], FIRST_YEAR * Decimal("0.5655254387"))
    assert not result.findings


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"deposits": years(2021, 2022, 2024)}, "landfill_years_missing"),
        ({"deposits": years(2022, 2023, 2024, 2025)}, "landfill_years_missing"),
        ({"deposits": years(2021, 2022, 2023)}, "landfill_years_missing"),
        ({"deposits": years(2021, 2022), "closing_year": "2023"}, "landfill_years_missing"),
        ({"deposits": years(2021, 2022, 2022, 2024)}, None),
        ({"deposits": years(2020, 2021, 2022, 2023, 2024)}, "invalid_input"),
        ({"deposits": years(2021, 2022, 2023, 2024, 2026)}, "invalid_input"),
        ({"deposits": years(2021, 2022), "closing_year": "2021"}, "invalid_input"),
        ({"deposits": years(2021), "closing_year": "2012"}, "invalid_input"),
    ],
)
def test_a_year_that_is_missing_repeated_or_impossible_is_an_error(changes, code):
    errors = codes(landfill(opening_year="2021", **changes), "error")
    assert code in errors if code else errors


def test_a_landfill_may_give_its_own_figures_with_their_source():
    assert codes(landfill(degradable_carbon="0.1"), "error")
    assert close(landfill(degradable_carbon="0.1", degradable_carbon_source="X").gases["CH4"], FIRST_YEAR / 2)
    sludge = {"name": "A", "buried_in": "2024", "mass": "3000", "carbon": "0.05", "rate": "0.057", "source": "X"}
    assert close(landfill(other_deposits=[sludge]).gases["CH4"], FIRST_YEAR * Decimal("1.25"))


@pytest.mark.parametrize(
    ("where", "left", "co2"), [("flared", "0.1", "27.1632793017"), ("used", 0, 0), ("vented", 10, 0)]
)
def test_collected_methane_counts_by_where_it_went(where, left, co2):
    result = landfill(**collected("30000", where))
    assert close(result.gases["CH4"], FIRST_YEAR - 10 + Decimal(left))
    assert close(result.biomass_co2, co2)


def test_collection_needs_its_rows_and_cannot_exceed_the_model_unexplained():
    assert codes(landfill(collection="collected"), "error")
    assert codes(landfill(**collected("60000", "used")), "error") == {"recovery_above_generation"}
    explained = {"collection_efficiency": "80 %", "collection_efficiency_source": "X"}
    result = landfill(**collected("60000", "used"), **explained)
    assert close(result.gases["CH4"], 5)
    assert not result.findings
    assert codes(landfill(**collected("3000", "used"), **explained)) == {"collection_efficiency_unused"}


@pytest.mark.parametrize(("mass", "errors"), [("4.99", set()), ("5", {"material_left_out"})])
def test_a_balance_covers_each_material_that_brings_half_a_percent_of_the_carbon(mass, errors):
    rows = {
        "entering": [{"name": "A", "mass": "995", "carbon": "1"}],
        "left_out": [{"name": "B", "mass": mass, "carbon": "1"}],
    }
    assert codes(run("general.carbon_balance", **rows, analyses="X", coverage="partial"), "error") == errors


def test_a_material_cannot_be_split_to_stay_under_half_a_percent():
    halves = [{"name": "B", "mass": "4", "carbon": "1"}] * 2
    inputs = {"entering": [{"name": "A", "mass": "992", "carbon": "1"}], "analyses": "X", "coverage": "partial"}
    assert codes(run("general.carbon_balance", **inputs, left_out=halves), "error") == {"duplicate_row"}


@pytest.mark.parametrize("key", ["qc27.fuel", "qc27.own_factors"])
@pytest.mark.parametrize(
    ("quantity", "found"),
    [("18000", set()), ("20000", {"implausible_value"}), ("250000", {"quantity_doubtful"}), ("250000 L", set())],
)
def test_litres_typed_as_kilolitres_are_asked_about(key, quantity, found):
    assert codes(run(key, equipment=[example(key)["equipment"][0] | {"quantity": quantity}])) == found


def test_a_landfill_is_asked_about_kilograms_and_about_collecting_nearly_all():
    """31,500 m³ hold 10.5 t of the 11.08 t generated, which is 94.8 %."""
    assert "value_in_doubt" in codes(landfill(deposits=[{"buried_in": "2024", "mass": "90000000"}]), "breach")
    assert [codes(landfill(**collected(volume))) for volume in ("31500", "31700")] == [set(), {"implausible_value"}]


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("general.carbon_balance", {"leaving": [{"name": "A", "mass": "25000", "carbon": "0.5"}]}),
        ("general.electrical_equipment", {"closing_stock": "941"}),
    ],
)
def test_a_balance_below_zero_is_an_error(key, changes):
    assert "negative_emissions" in codes(run(key, **example(key) | changes), "error")


@pytest.mark.parametrize(
    ("key", "inputs"),
    [
        ("general.carbonates", {"materials": [{"carbonate": "other", "mass": "1", "purity": "1"}]}),
        ("general.carbonates", {"materials": [{"carbonate": "other", "mass": "1", "purity": "1", "factor": "0.4"}]}),
        ("general.electrical_equipment", example("general.electrical_equipment") | {"gas": "CO2"}),
        ("general.carbon_balance", example("general.carbon_balance") | {"left_out": []}),
    ],
)
def test_what_is_lacking_is_asked_for(key, inputs):
    assert codes(run(key, **inputs), "error")


def test_natural_gas_goes_in_cubic_metres_with_factors_to_match():
    factors = {"co2_factor": "1.9 kg/m³", "ch4_factor": "9 g/m³", "n2o_factor": "0.06 g/m³", "source": "X"}
    result = run("qc27.own_factors", equipment=[{"name": "A", "engine": "GNC", "quantity": "100000 m³", **factors}])
    assert result.gases == {"CO2": 190, "CH4": Decimal("0.9"), "N2O": Decimal("0.006")}


@pytest.mark.parametrize(
    ("sector", "key"),
    [
        ("landfill", "general.landfill"),
        ("ferroalloys", "general.carbon_balance"),
        ("mining", "general.carbon_balance"),
        ("glass", "general.carbonates"),
        ("electricity_network", "general.electrical_equipment"),
        ("nitric_acid", "general.production_factor"),
        ("cement", "qc27.fuel"),
        ("other", "qc27.fuel"),
    ],
)
def test_a_sector_s_checklist_proposes_it(sector, key):
    file = read_declaration({"report_year": 2022, "identity": {"establishment": {"sector": sector}}, "sources": []})
    assert key in {method.key for _, methods, _ in sources_to_consider(file, EDITION) for method in methods}


def test_a_landfills_years_are_printed_as_years():
    result = declare(source("general.landfill", example("general.landfill")), year=2025).sources[0]
    grids = [*result.tables, *(grid for step in result.trace for grid in step.grids)]
    cells = [*(item.value for item in result.entered), *(cell for grid in grids for row in grid.rows for cell in row)]
    assert [str(cell) for cell in cells if cell == 2023 or str(cell) == "2023"] == ["2023"] * 3
    assert 2023 not in cells
