"""A kind of filing, and the notebook in which one filing's conditions are checked."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from msgspec import Struct

from apps.protocols.coal import interpretations
from apps.protocols.coal.filings.register import Effects, Grant, Register, UnitRecord, plain_number
from apps.protocols.engine import Choice, Inputs, Interpretation, Place, Text, Words, Workings
from apps.protocols.engine.results import Item

NOT_MET = Text("This condition is not met. {condition}", "Cette condition n’est pas remplie. {condition}")
UNKNOWN_UNIT = Text("No other unit has this registration number.", "Aucun autre groupe n’a ce numéro d’enregistrement.")
IN_THE_FUTURE = Text("This day has not come yet.", "Ce jour n’est pas encore arrivé.")
COMMON_OWNER = Text(
    "One owner holds {share}% or more of each of the units.",
    "Un même propriétaire détient au moins {share} % de chacun des groupes.",
)
SAME_PROVINCE = Text("The units are in the same province.", "Les groupes sont situés dans la même province.")
PROOF = Text("Proof that the conditions are met", "Preuve que les conditions sont remplies")


class Condition(Struct):
    text: Text
    citation: str
    met: bool


class Case(Workings):
    """`today` is the day on which the filing is made. `parent` is the grant that it follows up."""

    def __init__(self, register: Register, number: str, today: date, parent: Grant | None) -> None:
        super().__init__(register.edition, today.year)
        self.register, self.number, self.today, self._parent = register, number, today, parent
        self.conditions: list[Condition] = []
        self.derived: list[Item] = []
        self.readings: list[Interpretation] = []
        self.due_on: date | None = None

    @property
    def unit(self) -> UnitRecord:
        return self.register.units[self.number]

    @property
    def parent(self) -> Grant:
        assert self._parent
        return self._parent

    def require(self, met: object, condition: Text, citation: str, place: Place | None = None) -> None:
        self.conditions.append(Condition(condition, citation, bool(met)))
        if not met:
            self.error("condition_not_met", NOT_MET.format(condition=condition), citation, place)

    def require_flag(self, x: Inputs, name: str, citation: str) -> None:
        self.require(getattr(x, name), Text.join([x.fields()[name].label, ""], "."), citation, x.at(name))

    def require_past(self, x: Inputs, name: str) -> None:
        if getattr(x, name) > self.today:
            self.error("invalid_input", IN_THE_FUTURE, place=x.at(name))

    def other_unit(self, x: Inputs, name: str) -> UnitRecord | None:
        number = plain_number(getattr(x, name))
        if number == self.number or number not in self.register.units:
            self.error("invalid_input", UNKNOWN_UNIT, place=x.at(name))
            return None
        return self.register.units[number]

    def require_kinship(self, others: list[UnitRecord], owner_citation: str, province_citation: str) -> bool:
        """Whether there is a common owner. Without one, nothing more is told of someone else's unit."""
        units, share = [self.unit, *others], self.edition.parameter("coal.common_share")
        self.readings.append(interpretations.COMMON_OWNER)
        self.require(
            common := self.register.have_common_owner(units, self.today),
            COMMON_OWNER.format(share=share),
            owner_citation,
        )
        if common:
            self.require(len({unit.on(self.today).province for unit in units}) == 1, SAME_PROVINCE, province_citation)
        return common


@dataclass(frozen=True)
class Document:
    key: str
    label: Text
    needed: Callable[[Any], object] = lambda inputs: True


@dataclass(frozen=True)
class Kind:
    """`decided_within` names the Minister's delay, for a filing that needs a decision.

    A kind that `follows` another is filed under a granted application of that kind.
    """

    key: str
    title: Text
    summary: Text
    citation: str
    inputs: type[Inputs]
    check: Callable[[Case, Any], None] | None = None
    documents: tuple[Document, ...] = ()
    decided_within: str = ""
    follows: str = ""
    effects: Callable[[Register, Grant], Effects] | None = None


def year_field(label: Text) -> Choice:
    return Choice(label, lambda scope: {str(year): Text.of(year) for year in range(scope.year - 15, scope.year + 25)})


def long_words(en: str, fr: str) -> Words:
    return Words(Text(en, fr), long=True)


def demonstration_field() -> Words:
    return long_words("How the conditions are met", "En quoi les conditions sont remplies")
