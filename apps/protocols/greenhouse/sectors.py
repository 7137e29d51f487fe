"""The sources that each sector must consider."""

from dataclasses import dataclass

from apps.protocols.declaration import Declaration
from apps.protocols.editions.model import Edition
from apps.protocols.engine import Text
from apps.protocols.engine.registry import Method


@dataclass(frozen=True)
class UsualSource:
    label: Text
    citation: str
    usual: bool


def protocols_of(sector: str) -> set[str]:
    return {"QC.1"}


def sources_to_consider(declaration: Declaration, edition: Edition) -> list[tuple[UsualSource, list[Method], bool]]:
    return []
