"""One set of warming potentials for every year, so that years can be compared."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _
from msgspec.structs import replace

from apps.ministry.editions.governing import published_editions
from apps.ministry.review.lists.lines import Line, to_the_gram
from apps.protocols.calculate import GREENHOUSE
from apps.protocols.editions.warming_potentials import PRESETS, preset_for
from apps.protocols.greenhouse.gases import schedule_of

DECLARED = "declared"


@dataclass(frozen=True)
class Potentials:
    key: str
    label: str
    by_gas: dict[str, Decimal]

    def covers(self, line: Line) -> bool:
        return line.tonnes is not None and line.gas in self.by_gas

    def applied_to(self, line: Line) -> Line:
        """A gas that the set lacks, and a line known only in CO₂ equivalent, stay as declared."""
        gwp = self.by_gas.get(line.gas, line.gwp)
        if line.tonnes is None or gwp is None or gwp == line.gwp:
            return line
        return replace(line, gwp=gwp, co2e=to_the_gram(line.tonnes * gwp))


def as_declared() -> Potentials:
    return Potentials(DECLARED, _("As declared, under each year’s edition"), {})


def sets_of_potentials() -> dict[str, Potentials]:
    published = [edition for edition in published_editions() if edition.regime == GREENHOUSE.regime]
    editions = [*GREENHOUSE.editions.all(), *published]
    sets = [as_declared()]
    for name, title in PRESETS.items():
        by_gas = {gas: gwp for edition in editions for gas, gwp in preset_for(edition, name).potentials.items()}
        sets.append(Potentials(name, str(title), by_gas))
    for edition in editions:
        label = _("Schedule A.1 of the edition %(edition)s") % {"edition": edition.id}
        sets.append(Potentials(edition.id, label, schedule_of(edition)))
    return {each.key: each for each in sets}
