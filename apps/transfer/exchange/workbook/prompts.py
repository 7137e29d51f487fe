"""How to ask for a field on a sheet, which cannot change as it is filled in the way that a page does."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from apps.common.text import Text
from apps.protocols.engine.fields import Choice, Field, Flag, Month, Number, Share
from apps.protocols.engine.inputs import Inputs
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.reader import is_blank
from apps.protocols.engine.scope import Scope
from apps.protocols.engine.units import unit_text
from apps.support.method_forms.scopes import NO_OPTIONS, is_optional, settled
from apps.transfer.exchange.workbook.cells import YES_NO, Entry, meaning, to_cell

SHARE = Text("0 to 1, or %", "0 à 1, ou %")
SEVERAL_UNITS = Text("{units}, according to your choice", "{units}, selon votre choix")
OPTIONAL = Text("Optional.", "Facultatif.")
IF_BLANK = Text("If left blank: {value}.", "Si la case est vide : {value}.")
ONLY_IF = Text("Only if “{label}” is: {answers}.", "Seulement si « {label} » est : {answers}.")
DEPENDS = Text("Depends on “{label}”.", "Dépend de « {label} ».")
UNUSED = Text("Not used with the present answers.", "Sans objet avec les réponses actuelles.")
_MOST_ANSWERS_NAMED = 2


@dataclass(frozen=True, eq=False)
class Variant:
    """The answers with one more given."""

    scope: Scope
    question: Text
    answer: Text


@dataclass(frozen=True)
class Prospects:
    """The answers as they are, then with one open choice made, then with one default changed."""

    present: Scope
    undecided: list[Variant]
    otherwise: list[Variant]
    # Those of the rows that a table already has.
    rows: Sequence[Scope] = ()

    @classmethod
    def of(cls, kind: type[Inputs], entry: Entry, scope: Scope) -> "Prospects":
        found = cls(scope, [], [])
        for name, field in kind.fields().items():
            if isinstance(field, Choice | Flag) and is_blank(entry.get(name)) and settled(field.applies, scope, True):
                options: Mapping[Any, Text] = (
                    settled(field.options_in, scope, NO_OPTIONS) if isinstance(field, Choice) else YES_NO
                )
                variants = found.undecided if scope[name] is None else found.otherwise
                for key, label in options.items():
                    variants.append(Variant(scope.within({name: meaning(field, key, scope)}), field.label, label))
        return found

    def within(self, outer: "Prospects", rows: Sequence[Scope]) -> "Prospects":
        """For a table's columns, which also depend on the source's answers."""

        def in_a_row(variants: list[Variant]) -> list[Variant]:
            return [replace(variant, scope=variant.scope.within(self.present.values)) for variant in variants]

        return Prospects(
            self.present, self.undecided + in_a_row(outer.undecided), self.otherwise + in_a_row(outer.otherwise), rows
        )

    def calling_for(self, field: Field[Any]) -> list[Variant]:
        for variants in (self.undecided, self.otherwise):
            if found := [variant for variant in variants if settled(field.applies, variant.scope, True)]:
                return found
        return []

    def may_apply(self, field: Field[Any]) -> bool:
        return settled(field.applies, self.present, True) or bool(self.calling_for(field))


@dataclass(frozen=True)
class Prompt:
    """`unit` is empty unless it is settled."""

    field: Field[Any]
    hint: str
    unit: str = ""
    shown_unit: str = ""
    options: tuple[str, ...] = ()
    applies: bool = True
    needed: bool = False


def prompt_for(field: Field[Any], prospects: Prospects) -> Prompt:
    present = prospects.present
    applies, near = (
        settled(field.applies, present, True),
        [present, *(variant.scope for variant in prospects.undecided)],
    )
    variants = [] if applies else prospects.calling_for(field)
    in_use = [scope for scope in prospects.rows if settled(field.applies, scope, True)]
    scopes = ([variant.scope for variant in variants] or near) + in_use
    units = _units(field, scopes) or _units(field, near)
    shown = Text.join(map(unit_text, units), " · ")
    shown = SHARE if isinstance(field, Share) else SEVERAL_UNITS.format(units=shown) if len(units) > 1 else shown
    default = settled(field.default_in, present, None)
    needed = default is None and not is_optional(field, present)
    hints = [
        None if applies else _condition(variants),
        OPTIONAL if applies and default is None and not needed else None,
        None if default is None else IF_BLANK.format(value=_default(field, default, present)),
        settled(field.help, present, None),
    ]
    return Prompt(
        field,
        " ".join(str(hint) for hint in hints if hint),
        unit=units[0] if len(units) == 1 else "",
        shown_unit=str(shown),
        options=_options(field, scopes),
        applies=applies or bool(in_use) or any(variant in variants for variant in prospects.undecided),
        needed=applies and needed,
    )


def _condition(variants: list[Variant]) -> Text:
    questions = list(dict.fromkeys(variant.question for variant in variants))
    if len(questions) == 1 and len(variants) <= _MOST_ANSWERS_NAMED:
        return ONLY_IF.format(label=questions[0], answers=Text.join(variant.answer for variant in variants))
    return Text.join([DEPENDS.format(label=question) for question in questions] or [UNUSED], " ")


def _units(field: Field[Any], scopes: list[Scope]) -> list[str]:
    if not isinstance(field, Number):
        return []
    return list(dict.fromkeys(unit for scope in scopes if (unit := settled(field.unit, scope, ""))))


def _options(field: Field[Any], scopes: list[Scope]) -> tuple[str, ...]:
    if isinstance(field, Flag | Month):
        return tuple(map(str, YES_NO.values() if isinstance(field, Flag) else MONTHS))
    if not isinstance(field, Choice):
        return ()
    labels: dict[str, Text] = {}
    for scope in scopes if callable(field.options) else scopes[:1]:
        offered: Mapping[str, Text] = settled(field.options_in, scope, NO_OPTIONS)
        labels |= offered
    return tuple(dict.fromkeys(map(str, labels.values())))


def _default(field: Field[Any], default: Any, scope: Scope) -> object:
    return Decimal(default) if isinstance(field, Number) else to_cell(field, default, scope)
