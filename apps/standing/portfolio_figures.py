"""A portfolio as a chart and as a spreadsheet."""

from collections import Counter
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal

from django.utils.translation import gettext as _

from apps.common.tabular.writing import Written
from apps.standing.portfolio import Portfolio, Row
from apps.standing.standing import Origin
from apps.support.ui import charts

YEARS_DRAWN = 10
# More colours than this are hard to tell apart.
MOST_SERIES = 6


def years_chart(portfolio: Portfolio) -> charts.Chart | None:
    """Stacked by establishment, with the smallest together."""
    years = range(portfolio.year - YEARS_DRAWN + 1, portfolio.year + 1)
    tonnes = [
        (row, {year: figures.total_co2e for year, figures in row.figures.items() if year in years})
        for row in portfolio.rows
    ]
    drawn = sorted((pair for pair in tonnes if pair[1]), key=lambda pair: -sum(pair[1].values()))
    if len({year for _row, by_year in drawn for year in by_year}) < 2:
        return None
    named = len(drawn) if len(drawn) <= MOST_SERIES else MOST_SERIES - 1
    # By the row and not by its name, which two establishments can share.
    series: dict[object, dict[int, int]] = {row.described: by_year for row, by_year in drawn[:named]}
    if drawn[named:]:
        others: Counter[int] = Counter()
        for _row, by_year in drawn[named:]:
            others.update(by_year)
        series[_("Other establishments")] = others
    return charts.columns(_("Greenhouse gas emissions by year"), series, unit=_("t CO₂e"))


def table_of(portfolio: Portfolio) -> Iterator[list[Written]]:
    """A heading, then a row for each establishment, with every year on record, latest first."""
    year = portfolio.year
    known = {year, year - 1, *(each for row in portfolio.rows for each in row.figures)}
    years = range(max(known), min(known) - 1, -1)
    yield [
        _("Operator"),
        _("Establishment"),
        _("Municipality"),
        _("NPRI number"),
        _("Standing for %(year)s") % {"year": year},
        _("Verification"),
        _("Next act"),
        _("Year of the next act"),
        _("Deadline"),
        _("Change from %(before)s to %(year)s (%%)") % {"before": year - 1, "year": year},
        *(f"{each} ({_('t CO₂e')})" for each in years),
        _("Years imported"),
        _("Years determined by the Minister"),
    ]
    for row in portfolio.rows:
        act, described = next(iter(row.acts), None), row.described
        verification = row.due.standing.verification if row.due else None
        yield [
            str(described.operator),
            described.name,
            described.city,
            described.npri_id,
            row.state[0],
            str(verification.state.label) if verification else None,
            " · ".join(filter(None, [act.label, act.subject])) if act else None,
            act.year if act else None,
            act.due_on if act else None,
            None if row.change is None else row.change.quantize(Decimal("0.1"), ROUND_HALF_UP),
            *(row.figures[each].total_co2e if each in row.figures else None for each in years),
            _years_from(row, Origin.IMPORTED),
            _years_from(row, Origin.DETERMINED),
        ]


def _years_from(row: Row, origin: Origin) -> str:
    return " ".join(str(year) for year, figures in row.figures.items() if figures.origin == origin)
