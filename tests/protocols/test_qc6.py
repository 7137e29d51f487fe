from decimal import Decimal

from tests.protocols.helpers import codes, declare, run, source


def day(number, feedstock="Gaz naturel", **values):
    return {"date": f"2016-03-{number:02}", "feedstock": feedstock, "volume": "1000", "hydrogen": "2500", **values}


def balance(*days, **inputs):
    return run("qc6.feedstock_balance", days=list(days), operating_days=len({row["date"] for row in days}), **inputs)


def test_unmixed_natural_gas_is_analysed_monthly():
    result = balance(day(1, carbon_content="0.5"), day(2))
    assert result.gases == {"CO2": Decimal("3.664")}
    assert not result.findings
    assert [(item.citation, item.value) for item in result.reported] == [
        ("QC.6.2 (2)", Decimal("0.002")),
        ("QC.6.2 (4)", Decimal("0.5")),
        ("QC.6.2 (3)", Decimal("0.005")),
    ]


def test_mixed_gas_and_other_feedstocks_are_analysed_daily():
    mixed = balance(day(1, carbon_content="0.5"), day(2), natural_gas_mixed=True)
    other = balance(day(1, "Butane", carbon_content="0.5"), day(2, "Butane"))
    assert codes(mixed) == codes(other) == {"too_few_samples", "value_substituted", "source_unverifiable"}


def test_liquids_and_solids_enter_in_their_own_units_and_biomass_is_apart():
    result = balance(
        day(1, "Naphta", state="liquid", volume="10000 L", carbon_content="600"),
        day(1, "Copeaux", state="biomass", volume="2", carbon_content="50 %", hydrogen=None),
    )
    assert (result.gases["CO2"], result.biomass_co2) == (Decimal("21.984"), Decimal("3.664"))
    assert {(item.value, item.unit) for item in result.reported if item.citation == "QC.6.2 (2)"} == {
        (10, "kL"),
        (2, "t"),
    }


def test_carbon_declared_elsewhere_is_subtracted_even_on_a_day_with_no_feed():
    days = day(1, carbon_content="0.5"), day(2, volume="0", carbon_reported_elsewhere="250")
    assert balance(*days).gases == {"CO2": Decimal("0.916")}
    assert codes(balance(*days)) - codes(balance(*days, reported_in="Torche")) == {"detail_missing"}


def test_more_carbon_subtracted_than_fed_is_an_error():
    assert codes(balance(day(1, carbon_content="0.5", carbon_reported_elsewhere="501")), "error") == {
        "negative_emissions"
    }


def test_hydrogen_is_measured_daily():
    assert codes(balance(day(1, carbon_content="0.5"), day(2, hydrogen=None))) == {"too_few_samples"}


def test_a_balance_measured_by_the_stack_is_counted_once():
    stack = source(
        "qc6.continuous_monitoring",
        {"interval": "day", "readings": [{"start": "2016-03-01", "co2": "2"}]},
        name="Stack",
    )
    process = source("qc6.feedstock_balance", {"days": [day(1, carbon_content="0.5")]}, measured_by="Stack")
    assert declare(stack, process).gases == {"CO2": 2}
