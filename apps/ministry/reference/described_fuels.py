"""An edition's fuels and its table of eligibility, in words."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from apps.common.text import Text
from apps.facilities.choices import Sector
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.eligibility import filled, is_among
from apps.protocols.engine.law import Restriction
from apps.protocols.engine.registry import Method, methods_in
from apps.protocols.methods.qc1.factors import co2_factor, default_heat_value
from apps.protocols.methods.qc1.fuels import fuels_in

MOST_NAMED = 4
TITLED = Text("{title}:", "{title}\N{NO-BREAK SPACE}:")


def described_fuels(edition: Edition) -> list[dict[str, Any]]:
    """Factors that depend on the use are those of industrial use."""
    return [
        {"fuel": fuel, "heat_value": default_heat_value(edition, fuel), "co2": co2_factor(edition, fuel, None)}
        for fuel in fuels_in(edition).values()
    ]


def described_limits(edition: Edition) -> list[dict[str, Any]]:
    outcomes = {
        "everyone": _("Not allowed"),
        "verified": _("Not allowed if the declaration must be verified"),
        "nobody": _("Allowed, whatever the rows below say"),
    }
    methods = [method for method in methods_in(edition) if not method.lender or method.key in edition.methods]
    return [
        {
            "case": [(TITLED.format(title=title), words) for title, words in _case(edition, row, methods)],
            "outcome": outcomes[row.barred_to],
            "citation": row.citation,
        }
        for row in edition.restrictions()
    ]


def _case(edition: Edition, row: Restriction, every: list[Method]) -> Iterator[tuple[str, str]]:
    yield _("Method"), _named(row.methods, every)
    if row.sectors:
        yield _("Sector"), " · ".join(str(dict(Sector.choices).get(key, key)) for key in row.sectors)
    for title, patterns in ((_("Fuel"), row.fuels), (_("Except"), row.except_fuels)):
        if patterns and patterns != ["*"]:
            fuels = [fuel.label for key, fuel in edition.all_fuels().items() if is_among(key, patterns)]
            yield title, str(Text.join(fuels, " · "))
    for title, words in ((_("If"), row.when), (_("Unless"), row.unless)):
        yield from ((title, circumstance_in_words(edition, word)) for word in words)
    if row.unless_declared:
        yield _("Unless a source uses"), _named(row.unless_declared, methods_in(edition))
    if row.heat_value_outside:
        limits = {end: edition.parameter(f"{row.heat_value_outside}_{end}") for end in ("low", "high")}
        outside = Text(
            "The heat value is outside {low} to {high}", "Le pouvoir calorifique sort de la plage de {low} à {high}"
        )
        yield _("If"), f"{filled(outside, limits)} {limits['low'].unit}"


def _named(patterns: list[str], every: list[Method]) -> str:
    methods = [method for method in every if is_among(method.key, patterns)]
    protocols = dict.fromkeys(method.protocol.number for method in methods)
    return str(Text.join([method.title for method in methods] if len(methods) <= MOST_NAMED else protocols, " · "))


def circumstance_in_words(edition: Edition, word: str) -> str:
    name, _sign, value = word.partition("=")
    if name == "rule":
        return (
            str(edition.rules[value].label)
            if value in edition.rules
            else _("The rule “%(rule)s” applies") % {"rule": value}
        )
    if name in ("equation", "co2_equation"):
        return _("Equation %(number)s gives the CO₂") % {"number": value}
    known = {
        "solid": _("The fuel is a solid"),
        "liquid": _("The fuel is a liquid"),
        "gas": _("The fuel is a gas"),
        "biomass": _("The fuel is biomass"),
        "waste_derived": _("The fuel is derived from waste"),
        "coal": _("The fuel is a coal"),
        "in_table_1_2": _("The fuel is in table 1-2"),
        "power_plant": _("It generates electricity"),
        "heat_value_on_bills": _("The bills give the heat value"),
        "listed_at_stack": _("The fuel is listed at a monitored stack"),
        "much_for_emergencies": _("Emergency equipment gives more CO₂ than this service finds usual"),
        "optional_protocols": _("The protocols after QC.1 are optional that year"),
        "start_up_above_biomass": _("The start-up fuels give more CO₂ than all the biomass"),
    }
    labels = (field.label for method in methods_in(edition) if (field := method.inputs.fields().get(name)))
    return known.get(word) or " — ".join(filter(None, [str(next(labels, name)), value]))
