"""Turning what a plant has into sources."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import count, islice
from typing import Any

from django.db import transaction

from apps.common.text import Text
from apps.declarations.carrying import awaits_figures
from apps.declarations.draft_content import edition_of
from apps.declarations.models import Declaration, DraftSource
from apps.declarations.services import sources
from apps.declarations.services.editing import open_draft
from apps.facilities.models import Installation
from apps.plant.catalogue import Equipment
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import Method, method_in
from apps.protocols.greenhouse.fuel_methods import MACHINES
from apps.support.accounts.models import User


@dataclass(frozen=True)
class Wanted:
    """`count` is how many such sources the installation should have in all."""

    equipment: Equipment
    name: Text
    method: Method
    inputs: dict[str, Any]
    count: int
    installation: Installation | None


@dataclass(frozen=True)
class NotAdded:
    """The entries that the draft already had enough of."""

    unchanged: list[Wanted]
    revised: list[Wanted]


def sources_of(equipment: Equipment, among: Sequence[DraftSource], edition: Edition) -> list[DraftSource]:
    """A source does not record what was ticked, so it is recognized by its method and fuel, or a stack by its name."""
    keys = {method.key for method in equipment.methods_in(edition)}

    def is_one(source: DraftSource) -> bool:
        if not equipment.family:
            return True
        if source.method == equipment.stack:
            name = equipment.name or equipment.label
            return source.name.startswith((name.en, name.fr))
        for_emergencies = bool(source.inputs.get("emergency_only"))
        burns_its_fuel = str(source.inputs.get("fuel")) in equipment.fuels_in(edition)
        return burns_its_fuel and for_emergencies == ("emergency_only" in equipment.inputs)

    return [source for source in among if source.method in keys and is_one(source)]


@transaction.atomic
def add_equipment(user: User, declaration: Declaration, wanted: Sequence[Wanted], now: datetime) -> NotAdded:
    """Only what is lacking is added, so a page sent twice adds nothing."""
    draft = open_draft(user, declaration)
    edition, not_added = edition_of(draft), NotAdded([], [])
    for each in wanted:
        every = list(draft.sources.all())
        present = [source for source in sources_of(each.equipment, every, edition) if _is_alike(source, each)]
        for name in islice(_free_names(each, every), max(each.count - len(present), 0)):
            values: dict[str, Any] = {"inputs": each.inputs, "installation": each.installation}
            sources.add_source(user, declaration, now, name=name, method=each.method.key, **values)
        if len(present) < each.count:
            continue
        if not _revise(user, present, each, edition, now):
            not_added.unchanged.append(each)
        elif not each.equipment.engines:
            not_added.revised.append(each)
    return not_added


def _is_alike(source: DraftSource, wanted: Wanted) -> bool:
    fuels = {str(fuel) for fuel in (source.inputs.get("fuel"), wanted.inputs.get("fuel")) if fuel}
    places = {source.installation_id, wanted.installation and wanted.installation.pk} - {None}
    return len(fuels) <= 1 and len(places) <= 1


def _free_names(wanted: Wanted, sources: Sequence[DraftSource]) -> Iterator[str]:
    taken, name = {source.name for source in sources}, str(wanted.name)[:190]
    if wanted.count == 1 and name not in taken:
        yield name
    yield from (numbered for n in count(1 + (name in taken)) if (numbered := f"{name} {n}") not in taken)


def _revise(user: User, present: Sequence[DraftSource], wanted: Wanted, edition: Edition, now: datetime) -> bool:
    """Someone who goes back and answers otherwise changes the sources that are still blank, and no figure."""
    if wanted.equipment.engines:
        rows = present[0].inputs.get(MACHINES) or []
        if not isinstance(rows, list):
            return False
        engines = [row.get("engine") for row in rows if isinstance(row, dict)]
        if added := [row for row in wanted.inputs[MACHINES] if row["engine"] not in engines]:
            sources.save_source(user, present[0], None, now, inputs=present[0].inputs | {MACHINES: rows + added})
        return bool(added)
    revised = False
    for source in present:
        method = method_in(edition, source.method)
        is_same = source.method == wanted.method.key and source.inputs | wanted.inputs == source.inputs
        if method and not is_same and awaits_figures(method.inputs, source.inputs):
            kept = {name: value for name, value in source.inputs.items() if name in wanted.method.inputs.fields()}
            sources.save_source(user, source, None, now, method=wanted.method.key, inputs=kept | wanted.inputs)
            revised = True
    return revised
