from decimal import Decimal

from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration


def declare(*sources, year=2016, **rest):
    return calculate(read_declaration({"report_year": year, "sources": list(sources), **rest}))


def source(method, inputs, **rest):
    return {"method": method, "inputs": inputs, **rest}


def reported(tonnes, gas="CO2", ground="no_protocol", category=None, **rest):
    inputs = {"basis": "mass_balance", "ground": ground, "explanation": "Test", "category": category}
    return source("other.reported", inputs | {"emissions": [{"gas": gas, "tonnes": str(tonnes)}]}, **rest)


def monitored(tonnes, year=2016, method="qc1.continuous_monitoring", inputs=None, **rest):
    """A stack that ran for one day."""
    idle = {"start": f"{year}-01-02", "end": f"{year}-12-31", "treatment": "no_operation"}
    readings = {"interval": "day", "readings": [{"start": f"{year}-01-01", "co2": str(tonnes)}], "gaps": [idle]}
    return source(method, readings | (inputs or {}), **rest)


def run(method, year=2016, verified=False, **inputs):
    """One source's result; `verified` puts the emitter under section 6.6."""
    return declare(source(method, inputs), year=year, covered_until=year if verified else None).sources[0]


def codes(result, severity=None):
    return {finding.code for finding in result.findings if severity in (None, finding.severity)}


def equations(result):
    return {step.equation for step in result.trace} - {""}


def close(found, expected):
    return abs(found - Decimal(expected)) <= abs(Decimal(expected)) / 10**9
