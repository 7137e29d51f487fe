"""Fictional amendments, written as their author would."""

from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from apps.protocols.editions.model import read_edition

KEY = "qc99.trial"
YEAR = 2030
ORDER = "Fictional order, 1"


def words(english):
    return {"en": english, "fr": f"{english} (fr)"}


def field(kind, symbol="", **keys):
    return {"type": kind, "label": words(symbol or kind), **({"symbol": symbol} if symbol else {}), **keys}


def number(symbol, unit="t", **keys):
    return field("number", symbol, unit=unit, **keys)


def step(symbol, formula, **keys):
    return {"label": words(symbol), "symbol": symbol, "unit": "t", "formula": formula, **keys}


def co2(formula, **keys):
    return step("CO_2", formula, **{"emits": "CO2", **keys})


def check(when, severity="warning", code="doubt", **keys):
    return {"when": when, "severity": severity, "code": code, "message": words("In doubt"), **keys}


def method(inputs, *steps, **keys):
    return {
        "protocol": "QC.99",
        "title": words("Trial"),
        "citation": ORDER,
        "inputs": inputs,
        "steps": [*steps],
        **keys,
    }


def table(units, **rows):
    return {
        "title": words("Factors"),
        "citation": ORDER,
        "columns": {column: {"label": words(column), "unit": unit} for column, unit in units.items()},
        "rows": {key: {"label": words(key), "values": values} for key, values in rows.items()},
    }


def new_row(**values):
    return {"label": words("New"), "values": values, "citations": dict.fromkeys(values, ORDER)}


def document(**parts):
    return {"extends": "qc-2021", "first_year": YEAR, **parts}


def amend(**parts):
    return read_edition(document(**parts))


def declare(edition, *sources, **rest):
    return calculate(read_declaration({"report_year": YEAR, "sources": list(sources), **rest}), edition)


def run(edition, key=KEY, /, **inputs):
    return declare(edition, {"method": key, "inputs": inputs}).sources[0]


def tried(written, given, **parts):
    """The result of one source, under an amendment that adds this method."""
    return run(amend(methods={KEY: written}, **parts), **given)


def found(result):
    return [(finding.code, finding.field, finding.row, finding.column) for finding in result.findings]


STONES = {"X-1": table({"co2": "t/t", "ch4": "kg/t"}, lime={"co2": "0.44", "ch4": "2"}, soda={"co2": "0.4"})}
