import pytest

from tests.protocols.helpers import codes, declare, reported, source


def last_year(total, *sources, year=2015, **rest):
    return [{"report_year": year, "total_co2e": total, "verification_co2e": total, "sources": list(sources)} | rest]


def changes(result):
    return [(found.severity, found.message.en) for found in result.findings if found.code == "change_unexplained"]


def burner(name, fuel, quantity):
    return source("qc1.default_heat_value", {"fuel": fuel, "use": "industrial", "quantity": quantity}, name=name)


def burnt(name, fuel, tonnes, method="qc1.default_heat_value"):
    return {"name": name, "method": method, "fuels": [fuel], "co2e": tonnes}


@pytest.mark.parametrize(
    ("tonnes", "severity"),
    [(11999, None), (12000, "warning"), (19999, "warning"), (20000, "breach"), (8001, None), (5000, "breach")],
)
def test_a_fifth_is_a_warning_and_a_doubling_or_halving_must_be_explained(tonnes, severity):
    result = declare(reported(tonnes), history=last_year(10000))
    assert [found for found, _ in changes(result)] == ([severity] if severity else [])
    assert result.can_submit is (severity != "breach")


@pytest.mark.parametrize("tonnes", [13000, 30000])
def test_the_explanation_goes_with_the_finding(tonnes):
    result = declare(reported(tonnes), history=last_year(10000), justifications={"change_unexplained": "A new line."})
    assert (result.can_submit, result.findings[0].justification) == (True, "A new line.")


@pytest.mark.parametrize(
    ("tonnes", "words"), [(11, "near 1,000"), (9500000, "near 1,000"), (383, "natural gas to GJ"), (4900, "own")]
)
def test_a_ratio_of_units_is_named(tonnes, words):
    [(_, message)] = changes(declare(reported(tonnes), history=last_year(10000)))
    assert words in message
    assert ("ratio" in message) is (tonnes != 4900)


def test_a_source_that_matters_is_seen_though_the_total_hardly_moves():
    """The small boiler's gas is typed in thousands of m³. The diesel is too small to matter."""
    earlier = [burnt("Big", "natural_gas", 18890), burnt("Small", "natural_gas", 3778), burnt("Pump", "diesel", 300)]
    now = [burner("Big", "natural_gas", 10**7), burner("Small", "natural_gas", 2000), burner("Pump", "diesel", 10)]
    [(severity, message)] = changes(declare(*now, history=last_year(22968, *earlier)))
    assert (severity, message[:26]) == ("breach", "“Small”: down 99.9% from 2")


def test_load_moved_from_one_boiler_to_another_is_no_change():
    earlier = [burnt("A", "natural_gas", 9445), burnt("B", "natural_gas", 9445)]
    now = [burner("A", "natural_gas", 9 * 10**6), burner("B", "natural_gas", 10**6)]
    assert changes(declare(*now, history=last_year(18890, *earlier))) == []


def test_a_mills_fossil_figure_is_compared_apart_from_its_biomass():
    wood = reported(500000)
    wood["inputs"]["emissions"][0]["biomass"] = True
    [(severity, message)] = changes(declare(wood, reported(30), history=last_year(530000, verification_co2e=30000)))
    assert (severity, "toward verification" in message, "1,000" in message) == ("breach", True, True)


def test_imports_leaving_the_total_in_2021_are_no_change():
    history = last_year(60000, year=2020, imported_electricity_co2e=50000)
    [(_, message)] = changes(declare(reported(10000), year=2021, history=history))
    assert message.startswith("Imported electricity: down 100")


def test_an_incomplete_draft_is_not_compared():
    assert changes(declare(burner("A", "natural_gas", None), history=last_year(10000))) == []


def test_a_new_name_does_not_hide_a_changed_method():
    history = last_year(1889, burnt("Old", "natural_gas", 1889, "qc1.carbon_content"))
    assert codes(declare(burner("New", "natural_gas", 10**6), history=history), "breach") == {"method_changed"}


def test_a_new_source_that_takes_the_place_of_an_old_one_is_compared_with_it():
    history = last_year(19000, burnt("Oil", "heavy_fuel_oil", 19000))
    assert changes(declare(burner("Gas", "natural_gas", 10**7), history=history)) == []
