from decimal import Decimal as D

from tests.protocols.helpers import codes, declare, run, source
from tests.protocols.process_inputs import reported_under, stack_of, year_of


def lime(month, kind, cao, mgo="0"):
    return {"month": month, "type": kind, "quantity": "100", "cao": cao, "mgo": mgo}


def test_8_4_a_missing_analysis_comes_from_the_same_type_of_lime():
    months = [lime(1, "Calcic", "0.9"), lime(2, "Calcic", None), lime(2, "Dolomitic", "0.6", "0.4")]
    result = run("qc8.lime", months=months)
    assert reported_under(result, "QC.8.2 (3) a") == [D("0.7065"), D("0.7065"), D("0.9078")]
    assert result.gases == {"CO2": D("232.08")}
    assert "too_few_samples" in codes(result)


def test_8_3_by_products_are_followed_by_quarter():
    byproducts = [
        {"quarter": quarter, "type": "Dust", "quantity": "100", "cao": cao, "mgo": "0"}
        for quarter, cao in [(3, "0.6"), (2, None), (1, "0.4")]
    ]
    result = run("qc8.lime", months=year_of(idle={"quantity": 0}), byproducts=byproducts)
    assert result.gases == {"CO2": D("117.75")}  # 100 × (0.4 + 0.5 + 0.6) × 0.785
    assert codes(result) == {"value_substituted", "too_few_samples", "year_not_covered", "source_unverifiable"}


def test_oxides_above_the_whole_are_an_error():
    assert codes(run("qc8.lime", months=[lime(1, "Calcic", "0.9", "0.2")]), "error") == {"invalid_input"}


def test_8_3_1_the_stack_replaces_the_balance():
    result = declare(
        source("qc8.continuous_monitoring", stack_of(400), name="Stack"),
        source("qc8.lime", {"months": [lime(1, "Calcic", "0.9")]}, measured_by="Stack"),
    )
    assert result.gases == {"CO2": 400}


def test_8_2_3_many_types_of_lime_are_still_printed_by_month():
    months = [
        {"month": month, "type": f"Lime {n}", "quantity": str(100 * n + month), "cao": "0.9", "mgo": "0.02"}
        for n in range(1, 7)
        for month in range(1, 13)
    ]
    grids = {grid.title.en[-1]: grid.rows for grid in run("qc8.lime", months=months).tables if grid.rows}
    assert {item: str(rows[5][12]) for item, rows in grids.items()} == {"b": "612", "c": "0.9", "d": "0.02"}
