"""The pieces of a method: its inputs, factors, steps, checks, reported items and examples."""

from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from apps.protocols.engine.law import InputSpec, MethodSpec

PIECES = ("inputs", "factors", "steps", "checks", "reported", "examples")


@dataclass(frozen=True)
class Place:
    """`ranks` count from 1, and go down into a table's columns. With none, it is the list itself."""

    piece: str
    ranks: tuple[int, ...] = ()

    @classmethod
    def read(cls, piece: str, ranks: str) -> "Place":
        return cls(piece, tuple(int(rank) for rank in ranks.split("-") if rank))

    def __str__(self) -> str:
        return "-".join(map(str, self.ranks))

    @property
    def parent(self) -> "Place":
        return Place(self.piece, self.ranks[:-1])

    def child(self, rank: int) -> "Place":
        return Place(self.piece, (*self.ranks, rank))


def items_at(spec: MethodSpec, place: Place) -> list[Any]:
    """The list that `place` holds. A factor is its symbol and its data. Raises `LookupError`."""
    if not place.ranks:
        return list(spec.factors.items() if place.piece == "factors" else getattr(spec, place.piece))
    owner = item_at(spec, place)
    if not (isinstance(owner, InputSpec) and owner.type in ("table", "group")):
        raise LookupError(place)
    return list(owner.inputs)


def item_at(spec: MethodSpec, place: Place) -> Any:
    return items_at(spec, place.parent)[place.ranks[-1] - 1]


def with_items(spec: MethodSpec, place: Place, items: list[Any]) -> MethodSpec:
    if not place.ranks:
        return replace(spec, **{place.piece: dict(items) if place.piece == "factors" else items})
    siblings = items_at(spec, place.parent)
    siblings[place.ranks[-1] - 1] = replace(item_at(spec, place), inputs=items)
    return with_items(spec, place.parent, siblings)


def all_inputs(inputs: list[InputSpec]) -> list[InputSpec]:
    return [found for item in inputs for found in (item, *all_inputs(item.inputs))]


def place_of(spec: MethodSpec, path: tuple[str, ...]) -> tuple[Place | None, tuple[str, ...]]:
    """The piece that a problem's path leads to, from the method's root, and the rest of that path."""
    place = None
    while len(path) > 1 and (path[0] == "inputs" or (place is None and path[0] in PIECES)):
        among = place or Place(path[0])
        try:
            names = [_name(item, rank) for rank, item in enumerate(items_at(spec, among), 1)]
            place, path = among.child(names.index(path[1]) + 1), path[2:]
        except (LookupError, ValueError):
            break
    return place, path


def _name(item: Any, rank: int) -> str:
    return item.name if isinstance(item, InputSpec) else item[0] if isinstance(item, tuple) else str(rank)
