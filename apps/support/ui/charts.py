"""Charts drawn on the server, each with its table. Show one with `{% chart drawing %}`.

Colours and sizes are SVG attributes, so that a chart needs no stylesheet and prints as it is shown.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from html import escape
from math import ceil

from django.utils.html import conditional_escape
from django.utils.safestring import SafeString
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from apps.common.numbers import format_number
from apps.common.text import current_language

COLOURS = ("#17566e", "#d9822b", "#5b9e8f", "#7a5195", "#b5475a", "#8a8f3c", "#5b8fd0", "#6b7780")
INK, RULE, ALERT = "#1c2b33", "#d5dde1", "#a4262c"
BARS_WIDTH, BAR_PITCH = 360, 44
WIDTH, HEIGHT, TOP, BASELINE = 520, 280, 14, 252
CHARACTER_WIDTH = 8

Amount = Decimal | int | str


@dataclass(frozen=True)
class Chart:
    kind: str
    title: object
    unit: object
    svg: SafeString
    headings: list[object]
    rows: list[tuple[object, list[Decimal | None]]]
    places: int
    legend: list[tuple[object, str]] = field(default_factory=list)
    threshold: str = ""


def bars(title: object, rows: Iterable[tuple[object, Amount]], *, unit: object = "", places: int = 0) -> Chart:
    """One horizontal bar for each (label, amount), in the order given. A negative amount has no bar."""
    amounts = [(label, Decimal(amount)) for label, amount in rows]
    largest = max([Decimal(0), *(amount for _label, amount in amounts)]) or Decimal(1)
    shapes = []
    for index, (label, amount) in enumerate(amounts):
        top, figure = index * BAR_PITCH, _spelt(amount, places)
        room = max(BARS_WIDTH // (CHARACTER_WIDTH - 1) - len(figure) - 3, 10)
        shapes += [
            _text(0, top + 15, _shortened(str(label), room), "start"),
            _text(BARS_WIDTH, top + 15, figure, "end"),
            _box(0, top + 22, BARS_WIDTH, 12, "#e9eef0"),
            _box(0, top + 22, _length(amount, largest, BARS_WIDTH), 12, COLOURS[0]),
        ]
    svg = _svg(title, BARS_WIDTH, len(amounts) * BAR_PITCH, shapes)
    return Chart("bars", title, unit, svg, [_("Item"), unit or _("Value")], [(n, [a]) for n, a in amounts], places)


def columns(
    title: object,
    series: Mapping[object, Mapping[int, Amount]],
    *,
    unit: object = "",
    places: int = 0,
    threshold: tuple[object, Amount] | None = None,
) -> Chart:
    """One column for each year, stacking the series. A missing year leaves a gap, and is not shown as zero."""
    known = {year for by_year in series.values() for year in by_year}
    years = range(min(known), max(known) + 1) if known else range(0)
    table = {
        year: [Decimal(by_year[year]) if year in by_year else None for by_year in series.values()] for year in years
    }
    limit = Decimal(threshold[1]) if threshold else Decimal(0)
    ticks = _ticks(max([limit, *(sum((a for a in row if a and a > 0), Decimal(0)) for row in table.values())]))
    left = max(len(_spelt(tick)) for tick in ticks) * CHARACTER_WIDTH + 10
    shapes = []
    for tick in ticks:
        level = BASELINE - _length(tick, ticks[-1], BASELINE - TOP)
        shapes += [_line(left, level, RULE, "none"), _text(left - 8, level + 5, _spelt(tick), "end")]
    shapes += _stacks(table, ticks[-1], left)
    if threshold:
        shapes.append(_line(left, BASELINE - _length(limit, ticks[-1], BASELINE - TOP), ALERT, "7 4"))
    headings, stacked = [_("Year"), *series], len(series) > 1
    return Chart(
        "columns",
        title,
        unit,
        _svg(title, WIDTH, HEIGHT, shapes if known else []),
        [*headings, _("Total")] if stacked else headings,
        [(str(year), [*row, _total(row)] if stacked else row) for year, row in table.items()],
        places,
        [(name, COLOURS[index % len(COLOURS)]) for index, name in enumerate(series)] if stacked else [],
        f"{threshold[0]} ({_spelt(limit)} {unit}".rstrip() + ")" if threshold else "",
    )


def _shortened(label: str, most: int) -> str:
    return label if len(label) <= most else Truncator(label).chars(most)


def _stacks(table: Mapping[int, list[Decimal | None]], top: Decimal, left: int) -> list[SafeString]:
    pitch = (WIDTH - left - 8) / max(len(table), 1)
    width, every = min(pitch * 0.7, 56), ceil(42 / pitch)
    shapes = []
    for position, (year, row) in enumerate(table.items()):
        centre, level = left + pitch * (position + 0.5), float(BASELINE)
        for index, amount in enumerate(row):
            if height := _length(amount or Decimal(0), top, BASELINE - TOP):
                level -= height
                shapes.append(_box(centre - width / 2, level, width, height, COLOURS[index % len(COLOURS)]))
        if (len(table) - 1 - position) % every == 0:
            shapes.append(_text(centre, BASELINE + 20, str(year), "middle"))
    return shapes


def _total(row: Sequence[Decimal | None]) -> Decimal | None:
    given = [amount for amount in row if amount is not None]
    return sum(given, Decimal(0)) if given else None


def _ticks(highest: Decimal) -> list[Decimal]:
    """Round figures from zero to `highest` or just above, in five steps at most."""
    highest = highest or Decimal(1)
    power = Decimal(1).scaleb(highest.adjusted() - 1)
    step = next(power * factor for factor in (2, 5, 10, 20) if power * factor * 5 >= highest)
    return [step * count for count in range(ceil(highest / step) + 1)]


def _length(amount: Decimal, largest: Decimal, full: int) -> float:
    return float(max(amount, Decimal(0)) / largest * full)


def _spelt(amount: Decimal, places: int | None = None) -> str:
    return format_number(amount, current_language(), places)


def _box(x: float, y: float, width: float, height: float, colour: str) -> SafeString:
    return _element("rect", {"x": x, "y": y, "width": width, "height": height, "fill": colour})


def _line(left: int, y: float, colour: str, dashes: str) -> SafeString:
    return _element("path", {"d": f"M{left} {y:.1f}H{WIDTH}", "stroke": colour, "stroke-dasharray": dashes})


def _text(x: float, y: float, words: str, anchor: str) -> SafeString:
    return _element("text", {"x": x, "y": y, "text-anchor": anchor, "font-size": 14, "fill": INK}, words)


def _svg(title: object, width: int, height: int, shapes: list[SafeString]) -> SafeString:
    size = {"width": width, "height": height, "viewBox": f"0 0 {width} {height}"}
    about = {"xmlns": "http://www.w3.org/2000/svg", "role": "img", "aria-label": title, "font-family": "sans-serif"}
    return _element("svg", size | about, SafeString("".join(shapes))) if shapes else SafeString("")


def _element(tag: str, attributes: dict[str, object], content: str = "") -> SafeString:
    # A chart has hundreds of attributes, most of them numbers, for which `flatatt` is slow.
    written = "".join(f' {name}="{_attribute(value)}"' for name, value in sorted(attributes.items()))
    return SafeString(f"<{tag}{written}>{conditional_escape(content) if content else ''}</{tag}>")


def _attribute(value: object) -> object:
    return round(value, 1) if isinstance(value, float | int) else escape(str(value))
