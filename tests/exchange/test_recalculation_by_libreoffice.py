"""LibreOffice, given the formulas and no values, finds the product's figures: as declared, then with other inputs."""

from collections import defaultdict
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial
from random import Random

import pytest

from apps.declarations.regimes import all_regimes
from apps.protocols.editions.model import read_edition
from apps.protocols.engine.registry import all_methods
from apps.protocols.greenhouse.result import BIOMASS_CO2
from tests.conformance.cases import CASE_FILES, load_case
from tests.contaminants.factories import AIR, LISTING, by_factor
from tests.exchange.helpers import through_libreoffice
from tests.exchange.recalculating import Change, content_of, edited, scale_inputs, values_of, workbook_of
from tests.formulas.generating import ROWS, VALUES, formula
from tests.protocols.helpers import monitored, reported, source
from tests.protocols.samples import all_samples
from tests.protocols.stack_files import BY_FLOW

pytestmark = pytest.mark.exhaustive

COAL_UNIT = {
    "regime": "federal_coal",
    "unit": {"commissioned": "1970-06-01", "capacity_mw": "300"},
    "electricity": {"gross_gwh": "2000", "auxiliary_gwh": "150"},
}
STREAM = {"name": "Oil", "quantity": "5000", "sulphur": "0.02", "unit": "t"}
BALANCE = {"basis": "Records", "emissions": [{"contaminant": "NOx", "entering": "12", "leaving": "4.5"}]}
AIR_SOURCES = [
    source("air.mass_balance", BALANCE),
    source("air.sampled_factor", by_factor(sampled_on="2024-05-02")),
    source(
        "air.sulphur_balance",
        {"fuels": [STREAM | {"unit": "kL", "density": "970"}], "products": [STREAM | {"quantity": "9"}]},
    ),
    source("air.published_factor", by_factor()),
    source("air.estimation_model", {"model": "Model 2", "emissions": [{"contaminant": "NOx", "tonnes": "12.5"}]}),
    source("air.continuous_monitoring", {"system": "Analyzer", "emissions": [{"contaminant": "NOx", "tonnes": "7"}]}),
]


def hourly_stack(hours, **cells):
    starts = [datetime.fromisoformat("2016-01-01") + timedelta(hours=n) for n in range(hours)]
    rows = [
        {"start": start.isoformat()}
        | {name: str(Decimal(usual) * (100 + n % 7) / 100) for name, usual in cells.items()}
        for n, start in enumerate(starts)
        if n not in (30, 31)
    ]
    gaps = [
        {"start": starts[30].isoformat(), "end": starts[31].isoformat(), "treatment": "replaced", "co2": "19"}
        | {"method": "Mean of the day"},
        {
            "start": (starts[-1] + timedelta(hours=1)).isoformat(),
            "end": "2016-12-31T23:00",
            "treatment": "no_operation",
        },
    ]
    return {"interval": "hour", "readings": rows, "gaps": gaps}


def stacks():
    by_flow = BY_FLOW | {"concentration_basis": "dry"}
    yield [source("qc1.continuous_monitoring", hourly_stack(960, co2="20"))], {}
    yield (
        [
            source(
                "qc1.continuous_monitoring", hourly_stack(72, concentration="0.1", flow="1e5", moisture="0.1") | by_flow
            )
        ],
        {},
    )
    wood = {"fuel": "wood_waste_dry", "quantity": "5000"}
    gas = source("qc1.default_heat_value", {"fuel": "natural_gas", "use": "industrial", "quantity": "2000000"})
    stack = monitored(12000, 2021, inputs={"fuels": [wood]}, name="Stack")
    captured = [
        {"operation": "stored", "tonnes": "300", "site": "A", "upstream_of_monitor": upstream, "biomass": biomass}
        for upstream in (True, False)
        for biomass in (True, False)
    ]
    yield [stack, gas | {"measured_by": "Stack"}], {"report_year": 2021, "captured": captured}
    flared = {"operation": "eliminated", "gas": "CH4", "tonnes": "20", "site": "A", "already_deducted": False}
    methane = [reported(900, "CH4"), reported(700, "CH4", category="landfill"), reported(8000)]
    captured = [flared | {"source": "S0"}, flared | {"source": "S1"}, flared | {"gas": "CO2"}]
    yield methane, {"report_year": 2025, "captured": captured}


def generated_method():
    """An edition's own method, whose steps are generated formulas: every function, and sums inside sums."""
    random, words = Random(17), {"en": "Generated", "fr": "Généré"}
    texts = ["sum(rows, Q * exp(-0.05 * (year - 2000)) * ln(2 + F) ^ a)", "-a ^ 2 + 2 ^ 3 ^ 2", "ceil(Q_s / 3)"]
    while len(texts) < 50:
        text, _, value = formula(random, 3)
        with suppress(ZeroDivisionError):
            value(VALUES)
            texts.append(text)

    def number(name, symbol):
        return {"type": "number", "label": {"en": name, "fr": name}, "symbol": symbol, "minimum": "-10"}

    steps = [{"label": words, "symbol": f"S_{n}", "formula": text} for n, text in enumerate(texts)]
    total = " + ".join(f"abs(S_{n})" for n in range(len(texts)))
    rows = {"type": "table", "label": words, "inputs": {"q": number("q", "Q"), "f": number("f", "F")}}
    inputs = {"a": number("a", "a"), "b": number("b", "Q_s"), "c": number("c", "CO_{2,f}"), "rows": rows}
    method = {"protocol": "QC.99", "title": words, "citation": "Test", "inputs": inputs}
    method["steps"] = [*steps, {"label": words, "symbol": "E", "unit": "t", "formula": total, "emits": "CO2"}]
    given = {"a": "1.5", "b": "-4", "c": "0", "rows": [{"q": str(row["Q"]), "f": str(float(row["F"]))} for row in ROWS]}
    document = {"report_year": 2030, "sources": [source("qc99.generated", given)]}
    return named(document), read_edition(
        {"extends": "qc-2021", "first_year": 2030, "methods": {"qc99.generated": method}}
    )


def named(document):
    return document | {"sources": [{"name": f"S{n}"} | each for n, each in enumerate(document["sources"])]}


def declarations():
    """Each with its edition, its change's scales, and the declaration once changed."""
    by_year = defaultdict(lambda: ([], {}, []))
    for number, sample in enumerate(all_samples()):
        own = source(sample["method"], sample["inputs"], name=f"{sample['method']} {number}")
        document = {"report_year": sample["report_year"], "sources": [own]}
        if sample["method"].startswith("coal."):
            yield changed(COAL_UNIT | document)
            continue
        # Sources that do not act on one another share a workbook, which is quicker to open than many.
        change, (sources, scales, changed_sources) = Change(document), by_year[sample["report_year"]]
        sources.append(own)
        scales |= change.scales
        changed_sources += change.document["sources"]
    for year, (sources, scales, changed_sources) in by_year.items():
        yield {"report_year": year, "sources": sources}, None, scales, {"report_year": year, "sources": changed_sources}
    for path in CASE_FILES:
        document = load_case(path)["declaration"]
        if path.parent.name != "methods" and (len(document["sources"]) > 1 or "captured" in document):
            yield changed(named(document))
    for sources, rest in stacks():
        yield changed(named({"report_year": 2016, "sources": sources} | rest))
    yield changed(named({"regime": AIR, "report_year": 2024, "sources": AIR_SOURCES}), read_edition(LISTING))
    yield changed(*generated_method())


def changed(document, edition=None):
    change = Change(document, edition)
    return document, edition, change.scales, change.document


def differences(workbook, result):
    sheets = values_of(workbook)
    summary = {row[0]: row[1] for row in sheets["Summary"]}
    pairs = [(item.label.en, summary.get(item.label.en), item.value) for item in result.figures()]
    by_name = {row[0]: dict(zip(sheets["Results"][0], row, strict=True)) for row in sheets["Results"][1:]}
    for each in result.sources:
        amounts = each.gases | {BIOMASS_CO2.en: each.biomass_co2, "CO₂ in no total": each.memo_co2}
        pairs += [
            (f"{each.name}: {name}", by_name[each.name].get(f"{name} (t)"), t) for name, t in amounts.items() if t
        ]
    return [
        (what, found, float(expected))
        for what, found, expected in pairs
        if isinstance(expected, Decimal) and found != pytest.approx(float(expected), rel=1e-11, abs=1e-12)
    ]


def test_every_method_s_workbook_recalculates_and_follows_its_inputs(tmp_path):
    workbooks, results, calculated, followed = [], [], set(), set()
    for document, edition, scales, changed_document in declarations():
        before, after = content_of(document, edition), content_of(changed_document, edition)
        workbook = workbook_of(before)
        assert differences(workbook, before.result) == []
        workbooks += [edited(workbook), edited(workbook, partial(scale_inputs, scales=scales))]
        results += [before.result, after.result]
        for old, new in zip(before.result.sources, after.result.sources, strict=True):
            calculated |= {old.method} if old.calculated else set()
            if (old.gases, old.biomass_co2, old.memo_co2) != (new.gases, new.biomass_co2, new.memo_co2):
                followed.add(old.method)
    assert {method.key for regime in all_regimes() for method in all_methods(regime.key)} ^ calculated == {
        "qc99.generated"
    }
    # That method only reports what was consumed.
    assert calculated - followed == {"qc9.feedstocks"}

    recalculated = through_libreoffice(tmp_path, workbooks)
    found = [
        (n, *each) for n, pair in enumerate(zip(recalculated, results, strict=True)) for each in differences(*pair)
    ]
    assert found == [], "\n".join(map(str, found))
