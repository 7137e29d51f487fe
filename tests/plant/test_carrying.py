"""What a year takes from the one before."""

import pytest

from apps.declarations.carrying import awaits_figures, lasting_inputs
from apps.protocols.calculate import GREENHOUSE
from apps.protocols.engine.registry import find_method
from apps.protocols.engine.sources import calculate_source
from tests.method_forms.examples import EXAMPLES


def carried(key, inputs):
    kind = find_method(key).inputs
    assert awaits_figures(kind, lasting_inputs(kind, inputs))
    assert not awaits_figures(kind, inputs)
    return lasting_inputs(kind, inputs)


def test_a_boilers_rating_and_own_factor_last_and_its_steam_does_not():
    lasting = {"fuel": "wood_waste_wet", "boiler_ratio": "3.4", "co2_factor": "90", "co2_factor_from": "supplier"}
    assert carried("qc1.steam", lasting | {"steam": "1000", "quantity": "5"}) == lasting


def test_each_grid_of_months_keeps_its_name():
    rows = [
        {"month": month, "carbonate": kind, "quantity": "5"} for kind in ("calcite", "dolomite") for month in (3, 4)
    ]
    assert carried("qc10.carbonates", {"months": rows, "estimate": "March was guessed"}) == {
        "months": [{"month": 1, "carbonate": "calcite"}, {"month": 1, "carbonate": "dolomite"}]
    }


def test_a_landfill_keeps_its_history_and_not_the_gas_collected():
    lasting = {"opening_year": "2020", "deposits": [{"buried_in": "2020", "mass": "900"}], "collection": "collected"}
    flare = {"name": "Flare", "destination": "flare"}
    inputs = lasting | {"recovered": [flare | {"volume": "9", "methane": "0.5"}]}
    assert carried("general.landfill", inputs) == lasting | {"recovered": [flare]}


def test_answers_about_last_years_rows_do_not_settle_this_years_doubts():
    assert carried("qc1.default_heat_value", {"fuel": "diesel", "several_meters": True}) == {"fuel": "diesel"}
    codes = [{"value": "9999", "meaning": "reading"}]
    answers = {"bare_unit": "kg", "high_readings": "as_given", "zero_readings": "as_given", "fault_codes": codes}
    assert carried("qc1.continuous_monitoring", answers) == {"bare_unit": "kg"}


def test_an_explanation_is_written_anew():
    assert "explanation" not in carried("other.reported", {"ground": "no_protocol", "explanation": "In 2024…"})


def test_reference_units_keep_their_names():
    sections = {"reference_units": [{"name": "Pulp", "unit": "t", "quantity": "9"}]}
    assert lasting_inputs(GREENHOUSE.sections, sections) == {"reference_units": [{"name": "Pulp", "unit": "t"}]}


@pytest.mark.exhaustive
def test_only_a_landfill_gives_tonnes_from_what_was_carried():
    silent = set()
    for key, examples in EXAMPLES.items():
        method = find_method(key)
        for year, inputs in examples if method.protocol.regime == GREENHOUSE.regime else ():
            lasting = lasting_inputs(method.inputs, inputs)
            result = calculate_source(key, lasting, GREENHOUSE.editions.for_year(year), year)
            if result.calculated and not any(found.blocks for found in result.findings):
                silent.add(key)
    assert silent <= {"general.landfill"}
