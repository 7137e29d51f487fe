"""The limits that rest on a quantity or on the whole declaration are rows too, which an edition can retire."""

import pytest

from apps.facilities.choices import Sector
from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from apps.protocols.editions.model import read_edition
from apps.protocols.editions.shape import EditionError
from apps.protocols.greenhouse.sectors import SECTOR_KEYS
from tests.protocols.helpers import codes, source

GAS = {"fuel": "natural_gas", "use": "industrial", "quantity": "100000"}
POWER_PLANT = {"identity": {"establishment": {"sector": "electricity_generation"}}}
EMERGENCY = {"fuel": "diesel", "quantity": "1000", "emergency_only": True}
CASES = {
    "much_for_emergencies": ("QC.1.1", [source("qc1.default_heat_value", EMERGENCY)], {"covered_until": 2030}),
    "power_start_up": ("QC.16.3.2 (7)", [source("qc16.default_heat_value", GAS | {"startup_fuel": True})], {}),
    "generation_under_qc1": ("QC.16.3", [source("qc1.default_heat_value", GAS)] * 2, POWER_PLANT),
}


def amended(**changes):
    return read_edition({"extends": "qc-2024", "first_year": 2030, "title": {"en": "Test", "fr": "Essai"}, **changes})


def declare(edition, sources, rest):
    return calculate(read_declaration({"report_year": 2030, "sources": sources, **rest}), edition)


@pytest.mark.parametrize("key", CASES)
def test_retiring_its_row_lifts_the_limit(key):
    citation, sources, rest = CASES[key]
    [breach] = [found for found in declare(None, sources, rest).findings if found.code == "method_not_allowed"]
    assert (breach.citation, "{" in breach.message.fr) == (citation, False)
    assert "method_not_allowed" not in codes(declare(amended(eligibility={key: None}), sources, rest))


def test_a_power_plant_is_told_once_of_its_absent_protocol():
    _, sources, rest = CASES["generation_under_qc1"]
    assert "usual_source_absent" not in codes(declare(None, sources, rest))
    assert "usual_source_absent" in codes(declare(amended(eligibility={"generation_under_qc1": None}), sources, rest))


@pytest.mark.parametrize("change", [{"barred_to": "nobody"}, {"sectors": ["power"]}, {"unless_declared": ["qc61.*"]}])
def test_a_row_that_could_never_work_is_a_mistake(change):
    with pytest.raises(EditionError, match=f"generation_under_qc1 / {next(iter(change))}:"):
        amended(eligibility={"generation_under_qc1": change})


def test_a_row_can_name_every_sector():
    assert set(SECTOR_KEYS) == set(Sector.values)
