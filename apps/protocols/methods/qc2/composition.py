"""QC.2.2 (3) and (5): the mean carbon content, and the molecular weight of each day."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Context, Decimal

from apps.protocols.engine import Calculation, Text
from apps.protocols.engine.grids import MOST_ROWS_SHOWN
from apps.protocols.engine.results import Grid
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.qc1.periods import EQ_1_18, annual_mean
from apps.protocols.methods.qc2.supply import Burnt
from apps.protocols.methods.shared.calendars import calendar

DAILY_WEIGHT = Text("Daily molecular weight (kg/kmol)", "Masse moléculaire quotidienne (kg/kmol)")
_SHOWN = Context(prec=5)


def report_composition(calc: Calculation, fuel: Fuel, burnt: Sequence[Burnt], rows_entered: int) -> None:
    if annual_mean(calc, EQ_1_18, fuel, [day.period(None) for day in burnt], "carbon_content") is not None:
        calc.result.reported[-1].citation = "QC.2.2 (3)"
    # A shorter table is printed whole, as entered.
    if rows_entered > MOST_ROWS_SHOWN:
        systems: dict[str, dict[date, list[Burnt]]] = defaultdict(lambda: defaultdict(list))
        for day in burnt:
            systems[day.row.system or ""][max(day.row.date, date(calc.year, 1, 1))].append(day)
        calc.result.tables += [_calendar(name, days) for name, days in systems.items()]


def _calendar(system: str, days: dict[date, list[Burnt]]) -> Grid:
    title = Text.join([DAILY_WEIGHT, *filter(None, [system]), "QC.2.2 (5)"])
    return calendar(title, {day: _mean_weight(parts) for day, parts in days.items()})


def _mean_weight(parts: Sequence[Burnt]) -> Decimal:
    mass = sum(part.row.volume * part.analyses["molecular_weight"] for part in parts)
    return _SHOWN.divide(mass, sum(part.row.volume for part in parts))
