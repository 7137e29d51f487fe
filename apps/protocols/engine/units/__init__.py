"""Units as people write them: `spellings` lists the words, `parsing` reads them, `conversion` gives factors."""

from apps.protocols.engine.units.conversion import AmbiguousUnitError, Measure, OtherKindError, unit_factor
from apps.protocols.engine.units.parsing import Unit, is_unit, read_multiplier, read_unit, unit_text

__all__ = [
    "AmbiguousUnitError",
    "Measure",
    "OtherKindError",
    "Unit",
    "is_unit",
    "read_multiplier",
    "read_unit",
    "unit_factor",
    "unit_text",
]
