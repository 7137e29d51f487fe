"""What holds for any plant, however its stacks, sources, biomass and capture are put together."""

from copy import deepcopy
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from apps.protocols.greenhouse.corrections import measure_correction
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from apps.protocols.greenhouse.year_before import as_past
from tests.protocols.helpers import declare, monitored, reported, source

STACK_METHODS = [f"qc{number}.continuous_monitoring" for number in (1, 2, 4, 6, 8, 16)]
# Roughly a tonne of CO₂ each, so that a stack's readings can be made to fit.
FUELS = {
    "natural_gas": (540, {"use": "industrial"}),
    "heavy_fuel_oil": (Decimal("0.32"), {"use": "industrial"}),
    "light_fuel_oil_2": (Decimal("0.37"), {"use": "industrial"}),
    "wood_waste_wet": (Decimal("1.05"), {}),
}
BORROWERS = {
    "qc1.default_heat_value": ["qc4.fuel_default_heat_value", "qc8.fuel_default_heat_value"],
    "qc1.acid_gas_scrubbing": ["qc16.acid_gas_scrubbing"],
    "qc1.continuous_monitoring": ["qc16.continuous_monitoring"],
    "qc16.continuous_monitoring": ["qc1.continuous_monitoring"],
}
AMOUNTS = ("quantity", "sorbent")
TONNES = st.integers(1, 60).map(lambda thousands: thousands * 1000)
ROUGH = Decimal("1e-15")


def fuel_row(fuel, tonnes):
    per_tonne, inputs = FUELS[fuel]
    return {"fuel": fuel, "quantity": tonnes * per_tonne, **inputs}


def calculated_source(kind, tonnes, **about):
    if kind == "sorbent":
        return source("qc1.acid_gas_scrubbing", {"sorbent": tonnes * Decimal("2.27"), "molar_ratio": "1"}, **about)
    if kind == "process":
        return reported(tonnes, **about)
    return source("qc1.default_heat_value", fuel_row(kind, tonnes), **about)


@st.composite
def plants(draw):
    year, count = draw(st.sampled_from([2017, 2021])), draw(st.integers(1, 3))
    through, sources = [0] * count, []
    for number in range(draw(st.integers(1, 5))):
        tonnes, stack = draw(TONNES), draw(st.none() | st.integers(0, count - 1))
        kind = draw(st.sampled_from([*FUELS, "sorbent", "process"]))
        about = {"name": f"Unit {number}", "measured_by": "" if stack is None else f"s{stack}"}
        sources.append(calculated_source(kind, tonnes, **about))
        through[stack or 0] += 0 if stack is None else tonnes
    stacks = []
    for number in reversed(range(count)):
        listed = draw(st.dictionaries(st.sampled_from(list(FUELS)), TONNES, max_size=2))
        method = draw(st.sampled_from(STACK_METHODS))
        inputs = {"fuels": [fuel_row(*row) for row in listed.items()]}
        inputs["includes_sources"] = draw(st.sampled_from([False, False, True, None]))
        if method[2] in "468":
            inputs["process_co2"] = draw(TONNES)
        if draw(st.integers(0, 4)) == 0:
            inputs["biomass_samples"] = [
                {"date": f"{year}-{month:02}-01", "biomass_fraction": "0.4"} for month in (1, 4, 7, 10)
            ]
        fitting = through[number] + sum(listed.values()) + inputs.get("process_co2", 0)
        tonnes = fitting * draw(st.sampled_from([Decimal(1), Decimal("1.03"), Decimal("1.03"), Decimal(2)])) or 500
        outer = draw(st.sampled_from([None, None, *range(number)]))
        through[outer or 0] += 0 if outer is None else tonnes
        about = {"id": f"s{number}", "name": f"Stack {number}", "measured_by": "" if outer is None else f"s{outer}"}
        stacks.append(monitored(tonnes, year, method, inputs, **about))
    captured = [
        {"operation": "stored", "tonnes": 300, "site": "X", "contact": "Y", "upstream_of_monitor": upstream}
        | ({"stack": "s0"} if count > 1 else {})
        for upstream in draw(st.lists(st.booleans(), max_size=2))
    ]
    return {"year": year, "sources": draw(st.permutations([*stacks, *sources])), "captured": captured}


def result_of(plant, **rest):
    return declare(*plant["sources"], year=plant["year"], captured=plant["captured"], **rest)


def outcome(result):
    gases = {gas: round(tonnes, 9) for gas, tonnes in result.gases.items()}
    figures = result.total_co2e, result.verification_co2e, round(result.biomass_co2, 9), gases
    findings = {(found.code, found.severity) for found in result.findings}
    return figures, result.must_report, result.must_verify, result.can_submit, findings


def blocking(result):
    return {found.code for found in result.findings if found.blocks}


def scaled(entry, factor):
    entry = deepcopy(entry)
    for holder in (entry["inputs"], *entry["inputs"].get("emissions", [])):
        for name in {*AMOUNTS, "tonnes"} & holder.keys():
            holder[name] = Decimal(holder[name]) * factor
    return entry


def is_stack(entry):
    return "readings" in entry["inputs"]


def replaced(plant, old, *new):
    return plant | {"sources": [item for entry in plant["sources"] for item in (new if entry is old else [entry])]}


def assert_same(before, after):
    """Under the same history, so that the comparison with last year is held to it too."""
    first = result_of(before)
    sources = [as_past(entry) for entry in first.sources]
    past = {"total_co2e": first.total_co2e, "verification_co2e": first.verification_co2e, "sources": sources}
    history = [{"report_year": before["year"] - 1, **past}]
    first, second = result_of(before, history=history), result_of(after, history=history)
    assert outcome(first) == outcome(second)
    size = measure_correction(first, second, QUEBEC_EDITIONS.for_year(before["year"]))
    assert (size.error_co2e, size.must_verify) == (0, False)


@given(plants())
def test_a_stacks_fossil_and_biomass_co2_are_what_it_measured(plant):
    for entry, result in zip(plant["sources"], result_of(plant).sources, strict=True):
        counted = result.gases.get("CO2", 0) + result.biomass_co2
        if entry["measured_by"]:
            assert counted == 0
        elif is_stack(entry):
            assert abs(counted - Decimal(entry["inputs"]["readings"][0]["co2"])) < ROUGH
            assert result.biomass_co2 >= 0


@given(plants(), st.data())
def test_splitting_or_merging_a_source_changes_nothing(plant, data):
    whole = data.draw(st.sampled_from([entry for entry in plant["sources"] if not is_stack(entry)]))
    share = data.draw(st.sampled_from([Decimal("0.5"), Decimal("0.1")]))
    first = scaled(whole, share) | ({"name": "First part"} if data.draw(st.booleans()) else {})
    split = replaced(plant, whole, first, scaled(whole, 1 - share) | {"name": "Other part"})
    assert_same(plant, split)
    assert_same(split, plant)


@given(plants())
def test_renaming_and_reordering_sources_changes_nothing(plant):
    renamed = [entry | {"name": f"New {entry['name']}"} for entry in reversed(plant["sources"])]
    assert_same(plant, plant | {"sources": renamed})


@given(plants(), st.data())
def test_a_key_that_borrows_the_same_method_changes_nothing(plant, data):
    moved = [
        entry | {"method": data.draw(st.sampled_from(BORROWERS.get(entry["method"], [entry["method"]])))}
        for entry in plant["sources"]
    ]
    assert_same(described(plant), described(plant | {"sources": moved}))


def described(plant):
    """QC.16 asks for the generating units, which are no part of the method."""

    def with_units(entry):
        is_generator = entry["method"] == "qc16.continuous_monitoring"
        return entry | {"inputs": entry["inputs"] | {"units_described_elsewhere": True}} if is_generator else entry

    return plant | {"sources": [with_units(entry) for entry in plant["sources"]]}


@given(plants(), st.data())
def test_more_fossil_fuel_never_lowers_the_verification_figure_in_silence(plant, data):
    fuel, tonnes = data.draw(st.sampled_from(["natural_gas", "heavy_fuel_oil", "light_fuel_oil_2"])), data.draw(TONNES)
    stack = data.draw(st.sampled_from([entry for entry in plant["sources"] if is_stack(entry)]))
    listing = deepcopy(stack)
    listing["inputs"]["fuels"].append(fuel_row(fuel, tonnes))
    added = [calculated_source(fuel, tonnes, name="More", measured_by=link) for link in ("", stack["id"])]
    larger = [
        replaced(plant, entry, scaled(entry, Decimal("1.1")))
        for entry in plant["sources"]
        if entry["inputs"].get("fuel") == fuel
    ]
    before = result_of(plant)
    for changed in (replaced(plant, stack, listing), *(replaced(plant, stack, stack, new) for new in added), *larger):
        after = result_of(changed)
        errors = {found.code for found in before.findings if found.severity == "error"}
        assert after.verification_co2e >= before.verification_co2e or errors or blocking(after) - blocking(before)
