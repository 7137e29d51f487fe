"""Files of a known year: 7,140,000 m³ of gas by the month, or 480 t of CO₂ in two days of hours."""

from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from apps.common.tabular.questions import patched
from apps.protocols.calculate import GREENHOUSE
from apps.protocols.engine import Scope
from apps.protocols.engine.file_tables.preview import preview_table, recalled
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.registry import find_method
from tests.protocols.reading_files import run_with_file

VOLUMES = [910_000, 860_000, 770_000, 610_000, 450_000, 330_000, 300_000, 320_000, 410_000, 580_000, 720_000, 880_000]
YEAR = 7_140_000
MONTHS = "janvier février mars avril mai juin juillet août septembre octobre novembre décembre".split()  # noqa: SIM905
# These judge the source rather than its file.
_OF_THE_SOURCE = {"method_not_allowed", "source_unverifiable", "calibration_overdue"}


class Source(NamedTuple):
    method: str
    table: str
    inputs: dict

    def scope(self):
        kind = find_method(self.method).inputs
        edition = GREENHOUSE.editions.for_year(2016)
        return kind.fields()[self.table], Reader(Findings()).read(kind, self.inputs, Scope(edition, 2016, {})).scope

    def preview(self, content, **reference):
        return preview_table(_bytes(content), {"file": "data", **reference}, *self.scope())

    def recalled(self, content, lasting):
        return recalled(_bytes(content), lasting, *self.scope())

    def figure(self, content, **reference):
        """The fuel burnt or the CO₂; or else the messages that keep it from being signed."""
        result = run_with_file(self.method, self.table, content, reference, **self.inputs)
        ignored = _OF_THE_SOURCE | ({"year_not_covered"} if self.table == "readings" else set())
        if blocking := [f.message.en for f in result.findings if f.blocks and f.code not in ignored]:
            return blocking
        return round(result.fuels[0].quantity if self.table == "periods" else result.gases.get("CO2", Decimal()), 2)

    def answered(self, content, *labels, **reference):
        """The reference after a click on the answer that begins with each label in turn."""
        for label in labels:
            questions = self.preview(content, **reference).interpretation.questions
            offered = [each for question in questions for each in question.answers]
            clicked = [each for each in offered if each.label.en.startswith(label)]
            assert clicked, (label, [question.text.en for question in questions], [each.label.en for each in offered])
            reference = patched(reference, clicked[0].patch)
        return reference


GAS = Source("qc1.default_heat_value", "periods", {"fuel": "natural_gas", "use": "industrial"})
MEASURED_GAS = GAS._replace(method="qc1.measured_heat_value")
STACK = Source("qc1.continuous_monitoring", "readings", {})
FLUE = STACK._replace(
    inputs={
        "measured_as": "concentration",
        "concentration_basis": "wet",
        "flow_basis": "wet",
        "flow_temperature": "20",
        "flow_pressure": "101.325",
    }
)
MATERIALS = Source("qc4.organic_carbon", "materials", {})


def _bytes(content):
    return content.encode() if isinstance(content, str) else content


def monthly(header, *patterns, months=range(12), year=2016):
    """Each pattern gives a row for each month: `{d}` is its first day, `{v}` its volume and `{k}` the thousands."""
    lines = [header] if header else []
    for n in months:
        first = datetime.fromisoformat(f"{year}-{n + 1:02}-01").date()
        last = (first + timedelta(32)).replace(day=1) - timedelta(1)
        values = {"d": first, "e": last, "m": MONTHS[n], "n": n + 1, "v": VOLUMES[n], "index": sum(VOLUMES[: n + 1])}
        values |= {"k": VOLUMES[n] // 1000, "half": VOLUMES[n] // 2, "gj": VOLUMES[n] * 38 // 1000}
        lines += [pattern.format(**values) for pattern in patterns]
    return "\n".join(lines) + "\n"


def hourly(header, *patterns, hours=48, start="2016-01-01"):
    """`{t}` is the time, `{d}` the day and `{h}` the hour. `{sum}` grows by 10 each hour."""
    times = [datetime.fromisoformat(start) + timedelta(hours=n) for n in range(hours)]
    values = [{"t": f"{t:%Y-%m-%d %H:%M}", "d": t.date(), "h": t.hour, "sum": 10 * n} for n, t in enumerate(times, 1)]
    return "\n".join([*filter(None, [header]), *(each.format(**row) for row in values for each in patterns)]) + "\n"


def cells(text):
    return [[int(cell) if cell.isdigit() else cell or None for cell in line.split(",")] for line in text.splitlines()]
