"""A method's inputs, in words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from apps.protocols.engine.edition import Edition
from apps.protocols.engine.fields import Choice, Day, Field, Flag, Moment, Month, Number, Share, Year
from apps.protocols.engine.inputs import Group, Inputs, Table
from apps.protocols.engine.scope import Scope
from apps.protocols.schema import fixed
from apps.support.method_forms.scopes import settled
from apps.support.method_forms.templatetags.results import cell, citation, unit


@dataclass
class DescribedInput:
    key: str
    label: str
    kind: str
    need: str
    help: str
    symbol: str = ""
    options: Mapping[str, Any] = field(default_factory=dict)


@dataclass
class DescribedSet:
    """The method's own inputs, or those of one of its tables or groups."""

    owner: DescribedInput | None
    inputs: list[DescribedInput]


def described(
    kind: type[Inputs], edition: Edition, year: int, owner: DescribedInput | None = None
) -> Iterator[DescribedSet]:
    inputs = {declared: _describe(declared, edition, year) for declared in kind.fields().values()}
    yield DescribedSet(owner, list(inputs.values()))
    for declared, description in inputs.items():
        if isinstance(declared, Table | Group):
            members = declared.row if isinstance(declared, Table) else declared.members
            yield from described(members, edition, year, description)


def _describe(declared: Field[Any], edition: Edition, year: int) -> DescribedInput:
    options: Mapping[str, Any] = {}
    if isinstance(declared, Choice):
        options = settled(declared.options_in, Scope(edition, year, {}), options)
    return DescribedInput(
        key=declared.name,
        label=str(declared.label),
        kind=_kind(declared, edition, year),
        need=_need(declared, fixed(declared.default_in, edition, year), options),
        help=str(fixed(declared.help, edition, year) or ""),
        symbol=declared.symbol if isinstance(declared, Number) else "",
        options=dict(options),
    )


def _number(declared: Number, edition: Edition, year: int) -> str:
    if isinstance(declared, Year):
        return _("A year")
    if isinstance(declared, Share):
        return _("A fraction, from 0 to 1")
    written = fixed(declared.unit, edition, year)
    if written is None:
        return _("A number, whose unit follows from the choices made")
    return _("A number, in %(unit)s") % {"unit": unit(written)} if written else _("A number")


def _kind(declared: Field[Any], edition: Edition, year: int) -> str:
    if isinstance(declared, Number):
        return _number(declared, edition, year)
    if isinstance(declared, Choice) and fixed(declared.options_in, edition, year) is None:
        return _("A choice, among options that depend on other answers")
    kinds = {
        Table: _("A table"),
        Group: _("A group of inputs"),
        Choice: _("A choice"),
        Flag: _("Yes or no"),
        Day: _("A date"),
        Moment: _("A date and time"),
        Month: _("A month"),
    }
    return next((words for kind, words in kinds.items() if isinstance(declared, kind)), _("Some text"))


def _need(declared: Field[Any], default: Any, options: Mapping[str, Any]) -> str:
    if isinstance(default, Decimal | str):
        shown = cell(default) if isinstance(default, Decimal) else options.get(default, default)
        return _("By default: %(value)s") % {"value": shown}
    if declared.expected:
        return _("Asked for by %(citation)s") % {"citation": citation(declared.expected)}
    if (declared.required is False and not declared.needed) or declared.default is not None:
        return _("Optional")
    return _("Required") if declared.required is True and not declared.when else _("Required in some cases")
