"""The answers about one file that still hold for the next year's."""

from collections.abc import Mapping, Sequence
from typing import Any

import msgspec

from apps.common.tabular.questions import patched
from apps.common.tabular.sheets import Sheet
from apps.common.tabular.tables.reading import TableInFile, read_table
from apps.common.tabular.tables.reference import FileReference, read_reference
from apps.common.tabular.tables.wanted import WantedTable
from apps.common.text import TextError

# These name one file's rows or years.
_OF_ONE_FILE = (
    "file",
    "sha256",
    "first_row",
    "last_row",
    "skip_rows",
    "keep_rows",
    "sheet_rows",
    "hidden_rows",
    "year",
    "first_year",
)
_MOST_READINGS = 5


def lasting_answers(reference: FileReference, found: TableInFile) -> dict[str, Any]:
    answers = {key: value for key, value in msgspec.to_builtins(reference).items() if key not in _OF_ONE_FILE}
    if confirmed := [key for key in answers.pop("confirmed", ()) if not key.startswith("rows:")]:
        answers["confirmed"] = confirmed
    return answers | {"seen": {"titles": _titles(found), "units": found.stated_units}} if answers else {}


def recall(
    sheets: Sequence[Sheet], lasting: Mapping[str, Any], wanted: WantedTable, given: Mapping[str, Any]
) -> dict[str, Any]:
    """Columns, units and filters come back where the headers are the same. Any other answer, only to its question."""
    seen, kept = lasting.get("seen", {}), dict[str, Any]()

    def read(answers: dict[str, Any]) -> TableInFile:
        return read_table(sheets, read_reference(patched({"file": "", **answers}, given)), wanted)

    try:
        found = read(kept)
        if found.interpretation.questions and not found.interpretation.columns:
            kept = _answered_again(found, lasting, kept)
            found = read(kept)
        if by_header := _by_header(lasting, found, wanted):
            found = read(kept := kept | by_header)
        if units := _same_units(lasting, found):
            found = read(kept := kept | {"units": units})
        for _ in range(_MOST_READINGS if _titles(found) == seen.get("titles") else 0):
            if (more := _answered_again(found, lasting, kept)) == kept:
                break
            found = read(kept := more)
    except TextError:
        return {}
    return {key: value for key, value in kept.items() if key not in given}


def _titles(found: TableInFile) -> list[str]:
    return [column.title for column in found.interpretation.columns]


def _by_header(lasting: Mapping[str, Any], found: TableInFile, wanted: WantedTable) -> dict[str, Any]:
    """A column with no header of its own is known only by its place, so it is never assumed."""
    headers = {*found.headers}
    is_same = _titles(found) == lasting.get("seen", {}).get("titles")
    columns = {
        name: title
        for name, title in lasting.get("columns", {}).items()
        if name in wanted.columns and (title in headers if title else is_same)
    }
    kept = {
        "columns": columns,
        "more_columns": {
            name: more
            for name, more in lasting.get("more_columns", {}).items()
            if name in columns and headers >= {*more}
        },
        "ignore_columns": [title for title in lasting.get("ignore_columns", ()) if title in headers],
        **{
            key: {title: value for title, value in lasting.get(key, {}).items() if title in headers}
            for key in ("only", "include", "exclude", "credits")
        },
        **({key: lasting.get(key) for key in ("clock", "hour_numbering", "running")} if is_same else {}),
    }
    return {key: value for key, value in kept.items() if value}


def _same_units(lasting: Mapping[str, Any], found: TableInFile) -> dict[str, str]:
    """A unit holds while the column has the same header, and the file says the same of its unit."""
    seen, titles = lasting.get("seen"), {match.name: match.title for match in found.interpretation.inputs}
    return {
        name: unit
        for name, unit in lasting.get("units", {}).items()
        if titles.get(name)
        and (
            titles[name] in seen["titles"] and seen["units"].get(name) == found.stated_units.get(name)
            if seen
            else lasting.get("columns", {}).get(name) == titles[name]
        )
    }


def _answered_again(found: TableInFile, lasting: Mapping[str, Any], kept: dict[str, Any]) -> dict[str, Any]:
    for question in found.interpretation.questions:
        given = [each.patch for each in question.answers if patched(lasting, each.patch) == lasting]
        if given and not question.key.startswith(("units.", "columns.")):
            kept = patched(kept, max(given, key=len))
    return kept
