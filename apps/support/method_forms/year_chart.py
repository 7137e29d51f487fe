"""A year of daily readings as a chart, with its gaps. Like the other charts, it needs no stylesheet."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby

from babel.dates import format_date, format_skeleton

from apps.common.numbers import format_number
from apps.common.text import current_language
from apps.protocols.engine.results import Series

WIDTH, TOP, BASELINE, CHARACTER_WIDTH = 640, 12, 170, 8
# A series does not name its year, and only its length matters to the calendar.
_YEAR_OF_LENGTH = {366: 2000, 365: 2001}


@dataclass(frozen=True)
class YearChart:
    """`bars`, `gaps`, `idle` and `rules` are SVG paths; each label is (x, y, words)."""

    bars: str
    gaps: str
    idle: str
    rules: str
    levels: list[tuple[str, str, str]]
    months: list[tuple[str, str, str]]
    gap_periods: list[str]
    idle_periods: list[str]


def year_chart(series: Series) -> YearChart:
    language, first = current_language(), date(_YEAR_OF_LENGTH.get(len(series.days), 2000), 1, 1)
    top = _round_above(max((amount for amount in series.days if amount), default=Decimal(1)))
    levels = {level: format_number(level, language) for level in (Decimal(0), top / 2, top)}
    left = max(map(len, levels.values())) * CHARACTER_WIDTH + 8
    pitch = (WIDTH - left) / max(len(series.days), 1)

    def height(amount: Decimal) -> float:
        return BASELINE - float(amount / top) * (BASELINE - TOP)

    def band(start: int, end: int, upper: float) -> str:
        return f"M{left + start * pitch:.1f} {BASELINE}V{upper:.1f}H{left + (end + 1) * pitch:.1f}V{BASELINE}z"

    def period(start: int, end: int) -> str:
        days = (format_skeleton("MMMd", first + timedelta(day), locale=f"{language}_CA") for day in (start, end))
        return " – ".join(dict.fromkeys(days))

    middles = [first.replace(month=month, day=15) for month in range(1, 13)]
    return YearChart(
        bars="".join(band(day, day, height(amount)) for day, amount in enumerate(series.days) if amount),
        gaps="".join(band(*run, TOP) for run in _runs(series.gap_days)),
        idle="".join(band(*run, TOP) for run in _runs(series.idle_days)),
        rules="".join(f"M{left} {height(level):.1f}H{WIDTH}" for level in levels),
        levels=[(str(left - 6), f"{height(level) + 4:.1f}", words) for level, words in levels.items()],
        months=[
            (f"{left + (day - first).days * pitch:.1f}", str(BASELINE + 18), format_date(day, "MMM", language))
            for day in middles
        ],
        gap_periods=[period(*run) for run in _runs(series.gap_days)],
        idle_periods=[period(*run) for run in _runs(series.idle_days)],
    )


def _round_above(highest: Decimal) -> Decimal:
    power = Decimal(1).scaleb(highest.adjusted())
    return next(power * factor for factor in (1, 2, 3, 4, 5, 6, 8, 10) if power * factor >= abs(highest))


def _runs(days: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each run of consecutive days."""
    runs = ([day for _, day in run] for _, run in groupby(enumerate(sorted(days)), lambda pair: pair[1] - pair[0]))
    return [(run[0], run[-1]) for run in runs]
