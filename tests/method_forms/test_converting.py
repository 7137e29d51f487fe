"""Another method keeps what it can use, with its meaning; another unit is offered only where it explains the values."""

import pytest

from apps.protocols.engine import Scope
from apps.protocols.engine.registry import method_in
from apps.protocols.engine.sources import calculate_source
from apps.protocols.regimes import calculator_for
from apps.support.method_forms.converting import convert
from apps.support.method_forms.likely_units import likely_units
from tests.plant.test_fuel_sheet import CHOICES, DIESEL, months

EDITION = calculator_for("greenhouse_gases").editions.for_year(2016)
SCOPE = Scope(EDITION, 2016, {})


def kept(old, new, inputs):
    return convert(method_in(EDITION, old), method_in(EDITION, new), inputs, SCOPE).kept


def offers(method, inputs):
    findings = calculate_source(method, inputs, EDITION, 2016).findings
    return [
        offer.applied_to(inputs) for offer in likely_units(method_in(EDITION, method).inputs, inputs, findings, SCOPE)
    ]


def test_a_years_total_becomes_one_bill():
    assert kept("qc1.default_heat_value", "qc1.carbon_content", DIESEL | {"quantity": "2400 L"}) == DIESEL | {
        "periods": [{"start": "2016-01-01", "end": "2016-12-31", "quantity": "2400 L"}]
    }


@pytest.mark.parametrize(("count", "total"), [(12, "1200"), (11, None)])
def test_only_a_whole_year_of_bills_becomes_a_years_total(count, total):
    inputs = {"fuel": "wood_waste_wet", "periods": months(2016, [100] * count)}
    assert kept("qc1.default_heat_value", "qc1.steam", inputs).get("quantity") == total


def test_kilolitres_of_coke_never_become_tonnes():
    inputs = {"fuel": "petroleum_coke", "periods": months(2016, [100])}
    assert calculate_source("qc1.default_heat_value", inputs, EDITION, 2016).calculated
    assert "quantity" not in kept("qc1.default_heat_value", "qc1.carbon_content", inputs)["periods"][0]


def test_a_file_is_kept_without_its_answers_about_lost_columns():
    file = {"file": "a.csv", "columns": {"quantity": "Q", "carbon_content": "C"}, "sheet": "2016"}
    assert kept("qc1.carbon_content", "qc1.default_heat_value", DIESEL | {"periods": file})["periods"] == file | {
        "columns": {"quantity": "Q"}
    }


def test_percentages_are_offered_for_carbon_contents_above_the_whole():
    def inputs(content):
        return CHOICES | {"periods": months(2016, [100] * 12, carbon_content=content, molecular_weight="17")}

    assert offers("qc1.carbon_content", inputs("72")) == [inputs("72 %")]
    assert offers("qc1.carbon_content", inputs("0.72")) == []
    assert offers("qc1.carbon_content", inputs("72000")) == []


@pytest.mark.parametrize(
    ("typed", "mended"),
    [([9e6, 8e6, 7e6, 900], [0, 1, 2, 3]), ([9, 8, 7e6, 9], [2])],
    ids=["a column with one summer month", "one slip"],
)
def test_litres_are_offered_for_the_values_that_were_typed_alike(typed, mended):
    [inputs] = offers("qc1.default_heat_value", DIESEL | {"periods": months(2016, map(int, typed))})
    assert [at for at, row in enumerate(inputs["periods"]) if row["quantity"].endswith(" L")] == mended
