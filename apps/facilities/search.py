"""Searching names without regard to case or accents, on a PostgreSQL that has no extensions."""

from collections.abc import Sequence
from typing import TypeVar

from django.db.models import Func, Model, Q, QuerySet, TextField, Value

Row = TypeVar("Row", bound=Model)

ACCENTED = "àâäçéèêëîïôöùûüÿÀÂÄÇÉÈÊËÎÏÔÖÙÛÜŸ’"
PLAIN = "aaaceeeeiioouuuyaaaceeeeiioouuuy'"


def search(rows: QuerySet[Row], words: str, fields: Sequence[str]) -> QuerySet[Row]:
    """The rows in which each word is found in one of `fields`."""
    plain = {
        f"plain_{number}": Func(field, Value(ACCENTED), Value(PLAIN), function="translate", output_field=TextField())
        for number, field in enumerate(fields)
    }
    rows = rows.alias(**plain)
    for word in words.translate(str.maketrans(ACCENTED, PLAIN)).split():
        rows = rows.filter(Q(*((f"{name}__icontains", word) for name in plain), _connector=Q.OR))
    return rows
