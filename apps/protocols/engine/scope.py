from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from apps.protocols.engine.edition import Edition

if TYPE_CHECKING:
    from apps.protocols.engine.fields import Field


@dataclass(frozen=True, slots=True)
class Scope:
    """What a field may depend on: the edition, the year, and the fields declared before it in its row and source."""

    edition: Edition
    year: int
    values: Mapping[str, Any]
    parent: "Scope | None" = None
    # The inputs that `values` are those of, where they were read from a declaration.
    fields: "Mapping[str, Field[Any]] | None" = None

    def __getitem__(self, name: str) -> Any:
        """The value read so far, or None."""
        if name in self.values:
            return self.values[name]
        return self.parent[name] if self.parent else None

    def within(self, values: Mapping[str, Any], fields: "Mapping[str, Field[Any]] | None" = None) -> "Scope":
        return Scope(self.edition, self.year, values, self, fields)
