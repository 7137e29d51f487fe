"""What a choice offers, and the tables that hold its figures."""

from collections.abc import Mapping

from apps.common.text import Text
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import InputSpec
from apps.protocols.greenhouse.gases import SCHEDULE
from apps.protocols.methods.other import CATEGORIES


def tables_of(choice: InputSpec) -> list[str]:
    return [SCHEDULE] if choice.type == "gas" else [*filter(None, [choice.table]), *choice.tables]


def every_option(choice: InputSpec, edition: Edition) -> Mapping[str, Text]:
    if choice.type == "category":
        return CATEGORIES
    if choice.type == "fuel":
        return {key: fuel.label for key, fuel in edition.all_fuels().items()}
    return choice.options or {key: row.label for table in tables_of(choice) for key, row in edition.rows(table).items()}


def options_of(choice: InputSpec, edition: Edition) -> Mapping[str, Text]:
    return {key: label for key, label in every_option(choice, edition).items() if is_offered(choice, key)}


def is_offered(choice: InputSpec, key: str) -> bool:
    return key in (choice.only or [key]) and key not in choice.without


def columns_of(choice: InputSpec, edition: Edition) -> list[str]:
    return [column for key in tables_of(choice) if (table := edition.table(key)) for column in table.columns]
