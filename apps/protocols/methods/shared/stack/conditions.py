"""What the readings' units and headers say of the flue gas, against what the source states."""

import re
from decimal import Decimal
from typing import NamedTuple

from apps.common.folding import fold
from apps.protocols.engine import Calculation, Text, Value
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.shared.stack.answers import ask
from apps.protocols.methods.shared.stack.inputs import AS_STATED, Stack
from apps.protocols.methods.shared.stack.readings import Readings

# Its words, the input that it concerns, and the corrections on offer.
Doubt = tuple[Text, str, list[Proposal]]


class Convention(NamedTuple):
    name: Text
    celsius: tuple[str, ...]


# Keyed by the unit that `Flow` gives a corrected volume. These are usages, which the regulation does not fix.
_CONVENTIONS = {
    "Nm³/h": Convention(Text("normal cubic metres", "mètres cubes normaux"), ("0",)),
    "Rm³/h": Convention(Text("reference cubic metres", "mètres cubes de référence"), ("25",)),
    "Sm³/h": Convention(
        Text("standard cubic feet or metres", "pieds ou mètres cubes standard"), ("15", "15.56", "20", "21.11", "25")
    ),
}
_ATMOSPHERE, _KPA_APART, _DEGREES_APART = Decimal("101.325"), Decimal("1.5"), Decimal("0.5")
_BASIS_WORDS = {"dry": r"\b(?:dry|sec|secs|seche)\b", "wet": r"\b(?:wet|humide|humides)\b"}
_ACTUAL_WORDS = r"\b(?:actual|uncorrected|reel|reelles?|non corrige|acfm|acfh|am3)\b"
_BASES = {"concentration": "concentration_basis", "oxygen": "concentration_basis", "flow": "flow_basis"}

OTHER_CONDITIONS = Text(
    "The flow is in {unit}, usually at {usual} °C and 101.325 kPa, but the source states {celsius} °C and {kpa} kPa.",
    "Le débit est en {unit}, habituellement à {usual} °C et 101,325 kPa, mais la source indique {celsius} °C et "
    "{kpa} kPa.",
)
UNCORRECTED = Text(
    "The header “{title}” suggests a flow at the stack’s own temperature, but the source states {celsius} °C and "
    "{kpa} kPa. Give the corrected flow, or the conditions at which this one is measured.",
    "L’en-tête « {title} » laisse croire à un débit à la température de la cheminée, mais la source indique "
    "{celsius} °C et {kpa} kPa. Donnez le débit corrigé, ou les conditions auxquelles celui-ci est mesuré.",
)
OTHER_BASIS = Text(
    "The header “{title}” names another basis than the source, which states “{stated}”.",
    "L’en-tête « {title} » indique une autre base que la source, qui donne « {stated} ».",
)
CORRECTED_TO = Text(
    "The flow is corrected to {celsius} °C and 101.325 kPa", "Le débit est ramené à {celsius} °C et 101,325 kPa"
)
FOLLOW_HEADER = Text("Take the basis from “{title}”", "Retenir la base de « {title} »")


def check_conditions(calc: Calculation, x: Stack, readings: Readings) -> None:
    for doubt, name, proposals in [
        *_other_conditions(x, readings),
        *_uncorrected(x, readings),
        *_other_bases(x, readings),
    ]:
        if x.flow_conditions:
            calc.warning("implausible_value", doubt, place=x.at(name))
        else:
            confirm = _proposal("as_stated", AS_STATED, flow_conditions="as_stated")
            ask(calc, "conditions_contradicted", doubt, x.at(name), [*proposals, confirm])


def _other_conditions(x: Stack, readings: Readings) -> list[Doubt]:
    units = {flow.unit for flow in readings.values.get("flow", ()) if isinstance(flow, Value)}
    doubts = []
    for name, spelt in (_CONVENTIONS[unit] for unit in sorted(units)):
        usual = [*map(Decimal, spelt)]
        is_usual = any(abs(x.flow_temperature - celsius) <= _DEGREES_APART for celsius in usual)
        if is_usual and abs(x.flow_pressure - _ATMOSPHERE) <= _KPA_APART:
            continue
        doubt = OTHER_CONDITIONS.format(
            unit=name, usual=Text.join(usual, " / "), celsius=x.flow_temperature, kpa=x.flow_pressure
        )
        proposals = [
            _proposal(
                str(celsius),
                CORRECTED_TO.format(celsius=celsius),
                flow_temperature=str(celsius),
                flow_pressure=str(_ATMOSPHERE),
            )
            for celsius in usual
        ]
        doubts.append((doubt, "flow_temperature", proposals))
    return doubts


def _uncorrected(x: Stack, readings: Readings) -> list[Doubt]:
    title = readings.rows.titles.get("flow", "")
    if not re.search(_ACTUAL_WORDS, fold(title)):
        return []
    doubt = UNCORRECTED.format(title=title, celsius=x.flow_temperature, kpa=x.flow_pressure)
    return [(doubt, "flow_temperature", [])]


def _other_bases(x: Stack, readings: Readings) -> list[Doubt]:
    doubts = []
    for column, name in _BASES.items():
        title = readings.rows.titles.get(column, "")
        named = [basis for basis, words in _BASIS_WORDS.items() if re.search(words, fold(title))]
        if len(named) == 1 and named[0] != x.scope[name]:
            follow = _proposal(name, FOLLOW_HEADER.format(title=title), **{name: named[0]})
            doubts.append((OTHER_BASIS.format(title=title, stated=x.option(name)), name, [follow]))
    return doubts


def _proposal(answer: str, label: Text, /, **inputs: str) -> Proposal:
    return Proposal(code="conditions_contradicted", answer=answer, label=label, inputs=inputs)
