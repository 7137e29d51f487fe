"""What a greenhouse gas declaration holds besides its sources."""

from collections.abc import Mapping
from typing import Any

from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine import Inputs, Number, Scope, Text, Workings
from apps.protocols.engine.edition import Edition
from apps.protocols.greenhouse.captured import Captured, monitored_stacks, stack_key
from apps.protocols.greenhouse.received import Received
from apps.protocols.greenhouse.reference_units.inputs import ReferenceUnits

WHOLE_ENTERPRISE = Text(
    "For this activity the threshold applies to the whole enterprise. Give what the rest of it emits, or 0.",
    "Pour cette activité, le seuil s’applique à toute l’entreprise. Indiquez ce qu’émet le reste de celle-ci, ou 0.",
)


def _is_part_of_enterprise(scope: Scope) -> bool:
    return scope["sector"] in scope.edition.listed("whole_enterprise_sectors")


class Enterprise(Inputs):
    rest_of_enterprise = Number(
        Text("Emissions of the rest of the enterprise", "Émissions du reste de l’entreprise"),
        unit="t",
        when=_is_part_of_enterprise,
        help=Text(
            "In tonnes of CO₂ equivalent, for the same activity, if this declaration does not cover it all. They "
            "count only toward the reporting threshold (section 6.1).",
            "En tonnes d’équivalent CO₂, pour la même activité, si cette déclaration ne la couvre pas en entier. Elles "
            "ne comptent que pour le seuil de déclaration (article 6.1).",
        ),
    ).optional()


class Transfers(Captured, Received, Enterprise):
    pass


class GreenhouseSections(Transfers, ReferenceUnits):
    pass


def known_to_sections(declaration: DeclarationFile, edition: Edition) -> dict[str, Any]:
    establishment = declaration.identity.get("establishment")
    return monitored_stacks(declaration, edition) | {
        "source_names": {stack_key(source): Text.of(source.name) for source in declaration.sources},
        "sector": establishment.get("sector") if isinstance(establishment, dict) else None,
    }


def check_whole_enterprise(workings: Workings, sections: Enterprise) -> None:
    """For an establishment whose own figures give it no duty."""
    if _is_part_of_enterprise(sections.scope) and sections.rest_of_enterprise is None:
        workings.warning("detail_missing", WHOLE_ENTERPRISE, "6.1", sections.at("rest_of_enterprise"))


def with_sources_renamed(sections: Mapping[str, Any], keys: Mapping[str, str | None]) -> dict[str, Any]:
    """Some rows name a source, whose id is changing. A source that becomes None takes its shares with it."""
    renamed = dict(sections)
    for table, column in (("captured", "stack"), ("captured", "source"), ("reference_unit_sources", "source")):
        if not isinstance(rows := renamed.get(table), list):
            continue
        renamed[table] = []
        for row in rows:
            if not (isinstance(row, dict) and isinstance(row.get(column), str) and row[column] in keys):
                renamed[table].append(row)
            elif keys[row[column]] or table == "captured":
                renamed[table].append(row | {column: keys[row[column]]})
    return renamed
