"""What each release corrected in the calculation: why a filing signed earlier may now give another figure."""

from collections.abc import Callable
from dataclasses import dataclass

from apps.common.text import Text
from apps.protocols.declaration import Source
from apps.protocols.engine.results import SourceResult
from apps.protocols.files import file_references


@dataclass(frozen=True)
class Fix:
    """`concerns` tells, from a source and its signed result, whether the fix can have changed that source."""

    release: str
    words: Text
    concerns: Callable[[Source, SourceResult], object]


def _reads_a_file(source: Source, signed: SourceResult) -> bool:
    return any(file_references(source.inputs))


FIXES = (
    Fix(
        "1.1.0",
        Text(
            "At a stack that burns biomass, some fossil CO₂ of the sources that it measures was counted as biomass, "
            "and a fuel entered both there and in such a source was always taken for the same consumption.",
            "À une cheminée où brûle de la biomasse, une partie du CO₂ fossile des sources qu’elle mesure était "
            "attribuée à la biomasse, et un combustible inscrit à la fois là et dans une telle source était toujours "
            "tenu pour la même consommation.",
        ),
        lambda source, signed: source.measured_by or (signed.measured_gases and signed.biomass_co2),
    ),
)
CORRECTION_FIX = Fix(
    "1.1.0",
    Text(
        "A correction’s error counted a split, a merger or a relabelling, counted tonnes moved between fossil and "
        "biomass twice, and left out an importer’s or a distributor’s own line. Its threshold was tested with "
        "biomass.",
        "L’erreur d’une correction comptait une scission, une fusion ou un reclassement, comptait deux fois les "
        "tonnes déplacées entre le fossile et la biomasse et omettait la ligne propre à un importateur ou à un "
        "distributeur. Son seuil s’appréciait avec la biomasse.",
    ),
    lambda source, signed: False,
)


def fixes_since(release: str) -> list[Fix]:
    return [fix for fix in (*FIXES, CORRECTION_FIX) if _numbers(fix.release) > _numbers(release)]


def _numbers(release: str) -> list[int]:
    return [int(part) for part in release.split(".")[:3] if part.isascii() and part.isdigit() and len(part) < 9]
