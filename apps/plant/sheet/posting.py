"""The names of the sheet's controls, and reading back what was posted under them."""

import re
from collections.abc import Mapping

from apps.plant.sheet.parts import SETTINGS, Line, Part, Typed, days_of_month

MONTHS = [f"m{month}" for month in range(1, 13)]
YEAR = "year"
_BILL_START = re.compile(r"(b[0-9]{1,3})\.start")


def cell_name(source: str, meter: int, column: str, row: str) -> str:
    return f"{source}.{meter}.{column}.{row}"


def text_in(data: Mapping[str, str], name: str) -> str:
    return str(data.get(name, "")).replace("\0", "").strip()


def posted_bills(data: Mapping[str, str]) -> dict[str, tuple[str, str]]:
    """The dates of each row of bills, in the page's order."""
    rows = sorted((found[1] for name in data if (found := _BILL_START.fullmatch(name))), key=lambda row: int(row[1:]))
    return {row: (text_in(data, f"{row}.start"), text_in(data, f"{row}.end")) for row in rows}


def posted_meters(data: Mapping[str, str], source: str) -> list[str]:
    meters: list[str] = []
    while (name := f"{source}.meter.{len(meters)}") in data:
        meters.append(text_in(data, name))
    return meters or [""]


def month_rows(year: int) -> dict[str, tuple[str, str]]:
    return {row: days_of_month(year, month) for month, row in enumerate(MONTHS, 1)}


def read_typed(data: Mapping[str, str], source: str, part: Part) -> Typed:
    def cells(meter: int, row: str) -> dict[str, str]:
        return {name: text for name in part.columns if (text := text_in(data, cell_name(source, meter, name, row)))}

    typed = Typed(text_in(data, f"{source}.unit") or part.typed.unit)
    posted = (name for name in SETTINGS if name in part.fields and f"{source}-{name}" in data)
    typed.settings = {name: text_in(data, f"{source}-{name}") for name in posted}
    if not part.has_bills:
        typed.lines = [Line(cells(0, str(index))) for index in range(len(part.rows))]
        return typed
    typed.year_total = text_in(data, f"{source}.{YEAR}")
    rows = month_rows(part.year) | posted_bills(data)
    typed.lines = [
        Line(filled, start, end, meter)
        for index, meter in enumerate(posted_meters(data, source))
        for row, (start, end) in rows.items()
        if (filled := cells(index, row))
    ]
    return typed
