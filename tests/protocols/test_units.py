"""Expected factors come from the units' definitions: 1 Btu is 1055.05585262 J, 1 ft is 0.3048 m."""

from decimal import Decimal

import pytest

from apps.common.reading_numbers import read_amount
from apps.common.text import TextError
from apps.protocols.engine.units import (
    AmbiguousUnitError,
    Measure,
    is_unit,
    read_multiplier,
    read_unit,
    unit_factor,
    unit_text,
)

GAS = Measure(gas_temperature=Decimal(20))
STATED = Measure(gas_temperature=Decimal(0), conditions_stated=True)


def factor(unit, target, measure=None):
    return round(unit_factor(unit, target, measure), 12)


@pytest.mark.parametrize(
    ("spellings", "target", "size"),
    [
        ("therm|Therms|thm", "GJ", "0.105505585262"),
        ("Dth|dekatherms|MMBtu|MM Btu|million Btu|10⁶ Btu", "GJ", "1.05505585262"),
        ("kBtu|1000 Btu", "MJ", "1.05505585262"),
        ("ft3|pi³|cubic feet|cu. ft.", "m³", "0.028316846592"),
        (
            "m³ x 1000|m3x1000|m³ × 1 000|(m³) (x1000)|thousands of m3|10³ m³|10³m³|10^3 m^3|E3m3|'000 m3|m3 (000s)|"
            "en milliers de mètres cubes|1,000 m3|dam³|m³, thousands|10*3 m3|m3/1000|m³ ÷ 1000",
            "m³",
            "1000",
        ),
        ("millions de m³|10⁶ m³|e6m3|MMm3", "m³", "1000000"),
        ("GJ/10³m³|GJ/1000 m3|MJ m-3|MJ_m3", "MJ/m³", "1"),
        ("tph|T/H|tonnes per hour|tonnes par heure|t_h|kg/h x 1000", "t/h", "1"),
        ("kgph|KGPH|kg_h|kg h|kg·h⁻¹|kg/hr", "t/h", "0.001"),
        ("kg/s|kg_s|kg s|kg/sec", "t/h", "3.6"),
        ("TPD|t/j|tpj|tonnes/jour", "t/d", "1"),
        ("kW h|kWh", "MJ", "3.6"),
        ("Mg", "t", "1"),
        ("mg", "g", "0.001"),
    ],
)
def test_spellings(spellings, target, size):
    assert {factor(spelling, target) for spelling in spellings.split("|")} == {Decimal(size)}


@pytest.mark.parametrize(
    "words", ["livrés", "Litres livrés", "-t", "t²", "mois", "Total", "100 t", "10000 t", "GJ/m³ x 1000", "t " * 30, ""]
)
def test_what_is_no_unit(words):
    assert not is_unit(words)


def test_a_multiplier_alone():
    assert [read_multiplier(words) for words in ("(x1000)", "en milliers", "× 10³", "x100", "2016", "m³")] == [
        *(1000, 1000, 1000, 100),
        *(None, None),
    ]


def test_a_suggested_meaning_can_be_typed_after_a_number():
    assert read_amount("5 10² pi³ à 60 °F") == (5, "10² pi³ à 60 °F")


def test_a_month_has_no_fixed_length():
    unit = read_unit("m³/mois")
    assert (unit.period, str(unit.without_period())) == ("month", "m³")
    with pytest.raises(TextError, match="cannot be converted"):
        unit_factor("m³/mois", "m³/h")


@pytest.mark.parametrize(
    ("unit", "target", "sizes"),
    [
        ("Mm3", "m³", ["1000", "1000000"]),
        ("MBtu", "MJ", ["1.05505585262", "1055.05585262"]),
        ("tons/h", "t/h", ["1", "0.90718474", "1.0160469088"]),
        ("gal x 1000", "kL", ["3.785411784", "4.54609"]),
    ],
)
def test_each_meaning_of_an_ambiguous_unit_is_an_answer(unit, target, sizes):
    with pytest.raises(AmbiguousUnitError) as doubt:
        unit_factor(unit, target)
    for spellings in (doubt.value.meanings, [label.fr for label in doubt.value.meanings.values()]):
        assert [factor(meaning, target) for meaning in spellings] == [*map(Decimal, sizes)]


def test_a_standard_volume_needs_its_temperature():
    assert factor("Nm³/h", "m³/h", STATED) == 1
    assert factor("scfm", "m³/h", STATED) == Decimal("0.028316846592") * 60
    with pytest.raises(AmbiguousUnitError) as doubt:
        unit_factor("Mcf", "m³", GAS)
    # 28.316846592 × 293.15 K ÷ 288.7056 K
    assert round(unit_factor(next(iter(doubt.value.meanings)), "m³", GAS), 4) == Decimal("28.7528")


def test_a_stated_temperature_is_converted_for_a_gas_only():
    assert round(unit_factor("m³ à 15 °C", "m³", GAS), 6) == Decimal("1.017352")
    assert round(unit_factor("MJ/m³ (15 °C)", "MJ/m³", GAS), 6) == Decimal("0.982944")
    assert factor("litres corrigés à 15 °C", "kL") == factor("L (15 °C)", "kL") == Decimal("0.001")
    for unit, target, measure in (("L at 40 °C", "kL", None), ("m³ at 15 °C", "m³", None), ("acfm", "m³/h", STATED)):
        with pytest.raises(TextError, match="temperature and a pressure"):
            unit_factor(unit, target, measure)


@pytest.mark.parametrize(
    ("unit", "target", "measure", "size"),
    [
        ("t CO2e", "t", Measure(of="CO2"), "1"),
        ("t éq. CO₂", "t", Measure(of="CO2"), "1"),
        ("kgCO2/h", "t/h", Measure(of="CO2"), "0.001"),
        ("tonnes de carbone", "t", Measure(of="CO2"), "3.664"),
        ("kg C/t Al", "t/t", Measure(of="C", per="Al"), "0.001"),
        ("% vol. sec", "", Measure(by="volume", moisture="dry"), "0.01"),
        ("g/kg", "", Measure(by="mass"), "0.001"),
        ("wt%", "kg/kg", Measure(), "0.01"),
        ("mol/mol", "", Measure(), "1"),
    ],
)
def test_a_unit_that_says_what_the_input_measures(unit, target, measure, size):
    assert factor(unit, target, measure) == Decimal(size)
    assert read_unit(unit_text(str(read_unit(unit))).fr) == read_unit(unit)


@pytest.mark.parametrize(
    ("unit", "target", "measure", "reason"),
    [
        ("t CO2e", "t", Measure(of="CH4"), "measures CO₂ equivalent, but this input measures CH₄"),
        ("t CO2", "t", Measure(), "not what this input measures"),
        ("% C", "", Measure(of="CO2"), "measures carbon"),
        ("kg/t Al", "t/t", Measure(), "measures Al"),
        ("% m/m", "", Measure(by="volume"), "is by mass, but this input is by volume"),
        ("kg/kg", "", Measure(by="volume"), "is by mass"),
        ("ppmv", "kg/kg", Measure(), "is by volume"),
        ("t humides", "t", Measure(moisture="dry"), "is on a wet basis, but"),
        ("dry t", "t", Measure(), "does not specify"),
    ],
)
def test_a_unit_that_says_something_else(unit, target, measure, reason):
    with pytest.raises(TextError, match=reason):
        unit_factor(unit, target, measure)
