"""What a form marks as optional never causes a breach, whether it is left out, given, or given on one row only."""

import pytest

from apps.protocols.engine import Day, Number, Scope, Share, Table
from apps.protocols.engine.fields import resolve
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.registry import all_methods, find_method
from apps.protocols.engine.sources import calculate_source
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.protocols.samples import all_samples

METHODS = {method.key for method in all_methods()}
SAMPLES = [sample for sample in all_samples() if sample["method"] in METHODS]


def breaches(sample, inputs):
    year = sample["report_year"]
    result = calculate_source(sample["method"], inputs, QUEBEC_EDITIONS.for_year(year), year)
    found = [*result.findings, *result.findings_if_verified]
    return {finding.code for finding in found if finding.severity == "breach"}


def optional_fields(parsed):
    for name, field in parsed.fields().items():
        scope = parsed.scope
        if field.applies(scope) and not resolve(field.required, scope) and not resolve(field.needed, scope):
            yield name, field


def values_to_try(field, scope):
    if isinstance(field, Number):
        usual = resolve(field.plausible, scope)
        return [None, str(sum(usual) / 2) if usual else "1"]
    return [None, "2001-01-01", f"{scope.year}-06-15"] if isinstance(field, Day) else [None]


def variants(sample):
    raw, year = sample["inputs"], sample["report_year"]
    scope = Scope(QUEBEC_EDITIONS.for_year(year), year, {})
    parsed = Reader(Findings()).read(find_method(sample["method"]).inputs, raw, scope)
    for name, field in optional_fields(parsed):
        for value in values_to_try(field, parsed.scope):
            if value != raw.get(name):
                yield f"{name}={value}", raw | {name: value}
    for table in (name for name, field in parsed.fields().items() if isinstance(field, Table) and parsed.scope[name]):
        first = parsed.scope[table][0]
        for name, field in optional_fields(first):
            bare = [row | {name: None} for row in raw[table]]
            if given := next((row[name] for row in raw[table] if row.get(name)), None):
                yield f"{table}.{name} left out", raw | {table: bare}
            # A date or an amount made up here would contradict its row, but a usual analysis would not.
            usual = resolve(field.plausible, first.scope) if isinstance(field, Number) else None
            if value := given or (usual and usual[0] > 0 and str(sum(usual) / 2)):
                yield f"{table}.{name} on one row", raw | {table: [bare[0] | {name: value}, *bare[1:]]}


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["method"])
def test_an_optional_input_causes_no_breach(sample):
    before = breaches(sample, sample["inputs"])
    caused = {change: added for change, inputs in variants(sample) if (added := breaches(sample, inputs) - before)}
    assert caused == {}


def shares(kind):
    for field in kind.fields().values():
        if isinstance(field, Table):
            yield from shares(field.row)
        elif isinstance(field, Share):
            yield field


def test_every_share_of_a_material_says_whether_it_is_by_mass_or_by_volume():
    silent = {share.name for method in all_methods() for share in shares(method.inputs) if not (share.by or share.unit)}
    efficiencies = {"accuracy", "collection_efficiency", "current_efficiency", "destruction", "efficiency"}
    assert silent == efficiencies | {"biomass", "biomass_fraction", "calcined", "destroyed", "treated", "utilization"}
