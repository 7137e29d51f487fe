"""What each release corrected in the calculation: why a filing signed earlier may now give another figure."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from apps.common.text import Text
from apps.protocols.declaration import Source
from apps.protocols.engine.results import SourceResult
from apps.protocols.files import file_references

_NAMED_SUBSTANCE = re.compile(r"\d\s*[a-z%]+\s+(?:de |of )?(?:C|CO[2₂]|CH[4₄]|N[2₂]O|vol|wt|mass)", re.IGNORECASE)


@dataclass(frozen=True)
class Fix:
    """`concerns` tells, from a source and its signed result, whether the fix can have changed that source."""

    release: str
    words: Text
    concerns: Callable[[Source, SourceResult], object]


def _was_told(code: str) -> Callable[[Source, SourceResult], bool]:
    return lambda source, signed: any(found.code == code for found in signed.findings)


FIXES = (
    Fix(
        "1.1.0",
        Text(
            "At a stack that burns biomass, some fossil CO₂ of the sources that it measures was counted as biomass, "
            "and a fuel entered both there and in such a source was always taken for the same consumption.",
            "À une cheminée où brûle de la biomasse, une partie du CO₂ fossile des sources qu’elle mesure était "
            "attribuée à la biomasse, et un combustible saisi à la fois là et dans une telle source était toujours "
            "tenu pour la même consommation.",
        ),
        lambda source, signed: source.measured_by or (signed.measured_gases and signed.biomass_co2),
    ),
    Fix(
        "1.1.0",
        Text(
            "A missing analysis now takes the only analysis of its sampling interval or, among several, the mean of "
            "its neighbours. A neighbour may be of the year before or after, and is never the zero of an idle period.",
            "Une analyse manquante prend maintenant l’unique analyse de son intervalle d’échantillonnage ou, s’il y "
            "en a plusieurs, la moyenne de ses voisines. Une voisine peut être de l’année précédente ou suivante, et "
            "n’est jamais le zéro d’une période d’arrêt.",
        ),
        lambda source, signed: (
            any(step.citation.startswith(("QC.1.6", "QC.1.5.6")) for step in signed.trace)
            or _was_told("value_substituted")(source, signed)
        ),
    ),
    Fix(
        "1.1.0",
        Text(
            "The factor of a reported result, when typed with its unit, is now converted to the unit of its activity.",
            "Le facteur d’un résultat déclaré, saisi avec son unité, est maintenant converti dans l’unité de son "
            "activité.",
        ),
        lambda source, signed: source.method.startswith("other.") and signed.factors,
    ),
    Fix(
        "1.1.0",
        Text(
            "A bill across New Year counted whole in the year of its start. It is now shared by days.",
            "Une facture à cheval sur deux ans comptait en entier dans l’année de son début. Elle est maintenant "
            "répartie selon les jours.",
        ),
        lambda source, signed: "periods" in source.inputs and _was_told("rows_of_other_years")(source, signed),
    ),
    Fix(
        "1.1.0",
        Text(
            "A heat value of natural gas such as 38, with no unit, was taken for GJ/m³. It is now read in MJ/m³.",
            "Un pouvoir calorifique du gaz naturel tel que 38, sans unité, était pris pour des GJ/m³. Il est "
            "maintenant lu en MJ/m³.",
        ),
        lambda source, signed: (
            source.inputs.get("fuel") == "natural_gas" and _was_told("implausible_value")(source, signed)
        ),
    ),
    Fix(
        "1.1.0",
        Text(
            "A unit that named another substance or basis, such as tonnes of carbon for CO₂, was taken as if it named "
            "none. It is now converted or refused.",
            "Une unité qui nommait une autre substance ou une autre base, comme des tonnes de carbone pour du CO₂, "
            "était prise comme si elle n’en nommait aucune. Elle est maintenant convertie ou refusée.",
        ),
        lambda source, signed: _NAMED_SUBSTANCE.search(str(source.inputs)),
    ),
    Fix(
        "1.1.0",
        Text(
            "What was not understood in a file was dropped or given a default: a unit, a multiplier, a column, a "
            "total or hidden row, a fault code, a quality flag. It is now read, or asked about.",
            "Ce qui n’était pas compris dans un fichier était écarté ou remplacé par une valeur par défaut : unité, "
            "multiplicateur, colonne, ligne de total ou masquée, code de panne, indicateur de qualité. C’est "
            "maintenant lu, ou soumis à une question.",
        ),
        lambda source, signed: any(file_references(source.inputs)),
    ),
)
DUTY_FIX = Fix(
    "1.1.0",
    Text(
        "A duty that rests only on imported totals now lapses after four years with no figure.",
        "Une obligation qui ne repose que sur des totaux importés prend fin après quatre années sans donnée.",
    ),
    lambda source, signed: False,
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
    return [fix for fix in (*FIXES, DUTY_FIX, CORRECTION_FIX) if _numbers(fix.release) > _numbers(release)]


def _numbers(release: str) -> list[int]:
    return [int(part) for part in release.split(".")[:3] if part.isascii() and part.isdigit() and len(part) < 9]
