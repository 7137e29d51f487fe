from decimal import Decimal

from django import template
from django.utils.translation import gettext as _

from apps.common.numbers import format_number
from apps.common.text import Text, current_language
from apps.declarations.content import Content, Correction
from apps.declarations.forms import NoticeForm
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import methods_in
from apps.protocols.engine.results import Cell, Finding, FuelUse, Grid, Item, Proposal, Result, SourceResult
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.gases import gas_name, in_schedule_order
from apps.protocols.greenhouse.reference_units.emissions import KINDS
from apps.protocols.greenhouse.reference_units.inputs import ReferenceUnits
from apps.protocols.greenhouse.result import BIOMASS_CO2, GreenhouseResult, Subtotal
from apps.support.method_forms.templatetags.results import citation
from apps.support.ui import charts

register = template.Library()

MOST_BARS = 8
_INTENSITY_DIGITS = 4


@register.filter
def figure(value: Cell) -> str:
    """Whole tonnes stay whole; other amounts get three decimals."""
    if not isinstance(value, Decimal):
        return str(value or "—")
    return format_number(value, current_language(), 0 if value == value.to_integral_value() else 3)


@register.filter
def sources_chart(content: Content) -> charts.Chart | None:
    heaviest = sorted((source for source in content.result.sources if source.co2e), key=lambda source: -source.co2e)
    rows = [(source.name, source.co2e) for source in heaviest[:MOST_BARS]]
    if rest := heaviest[MOST_BARS:]:
        rows.append((_("Other sources"), sum((source.co2e for source in rest), Decimal(0))))
    return charts.bars(_("Emissions by source"), rows, unit=_("t CO₂e"), places=1) if len(rows) > 1 else None


@register.filter
def step_giving(result: Result, item: Item) -> int | None:
    return next((number for number, step in enumerate(result.trace, 1) if step.title == item.label), None)


@register.filter
def state_of(source: SourceResult) -> tuple[str, str]:
    if not source.calculated:
        return _("Incomplete"), "neutral"
    if any(finding.severity == "error" for finding in source.findings):
        return _("To mend"), "danger"
    if any(finding.blocks for finding in source.findings):
        return _("To justify"), "warning"
    return _("Calculated"), "success"


@register.filter
def protocol_title(number: str, edition: Edition) -> Text | str:
    return next((method.protocol.title for method in methods_in(edition) if method.protocol.number == number), "")


@register.filter
def method_title(content: Content, method: str) -> str:
    source = next(source for source in content.result.sources if source.method == method)
    return f"{source.title} ({citation(source.protocol)})"


@register.filter
def installation_name(content: Content, installation_id: str) -> str:
    return content.installation_names.get(installation_id) or _("The establishment as a whole")


@register.filter
def source_name(content: Content, source_id: str) -> str:
    entry = content.entry(source_id)
    return entry.source.name if entry else source_id


@register.filter
def minor_sources(content: Content) -> list[SourceResult]:
    return [source for source in content.result.sources if source.minor]


@register.filter
def gas_lines(subtotal: Subtotal) -> list[tuple[object, Decimal]]:
    lines: list[tuple[object, Decimal]] = [
        (gas_name(gas), subtotal.gases[gas]) for gas in in_schedule_order(subtotal.gases)
    ]
    return lines + ([(BIOMASS_CO2, subtotal.biomass_co2)] if subtotal.biomass_co2 else []) or [("—", Decimal(0))]


@register.filter
def fuel_amounts(use: FuelUse) -> list[Decimal | None]:
    return [use.gases.get("CO2"), use.biomass_co2 or None, use.gases.get("CH4"), use.gases.get("N2O")]


@register.filter
def notice_parts(correction: Correction) -> list[tuple[object, str]]:
    return [(NoticeForm.base_fields[name].label, correction.notice.get(name, "")) for name in NoticeForm.PARTS]


@register.filter
def with_answers(source: SourceResult) -> list[tuple[list[Finding], list[Proposal]]]:
    """Each kind of finding, with the proposals that would settle it."""
    codes = dict.fromkeys([*(found.code for found in source.findings), *(offer.code for offer in source.proposals)])
    return [
        ([found for found in source.findings if found.code == code], [p for p in source.proposals if p.code == code])
        for code in codes
    ]


@register.filter
def entered_on(content: Content, route: str) -> list[Grid]:
    """The tables of the sections, as read, that no other page holds."""
    others = {
        field.label for page in content.section_pages if page.route != route for field in page.form.fields().values()
    }
    return [grid for grid in content.result.tables if grid.title not in others]


@register.filter
def behind_reference_units(content: Content) -> list[Grid]:
    """Their months and shares. The units' own rows would only repeat the figures."""
    titles = (ReferenceUnits.reference_unit_months.label, ReferenceUnits.reference_unit_sources.label)
    return [grid for grid in content.result.tables if grid.title in titles]


@register.filter
def has_emissions_by_unit(result: GreenhouseResult) -> bool:
    return any(unit.emissions for unit in result.reference_units)


@register.filter
def kind_of_emissions(kind: str) -> Text:
    return KINDS[kind]


@register.filter
def intensity(value: Decimal | None, unit: str) -> str:
    if value is None:
        return "—"
    places = max(_INTENSITY_DIGITS - 1 - value.adjusted(), 0) if value else 0
    return f"{format_number(value, current_language(), places)} {_('t CO₂e')}/{unit_text(unit)}"
