"""A value saved between two keystrokes, by a page that was not heard from again: 74 may be the start of 742 000."""

from collections.abc import Mapping
from typing import Any

from apps.common.text import Text
from apps.protocols.engine.results import Finding

TYPING_INTERRUPTED = "typing_interrupted"
MAY_BE_CUT = Text(
    "{label}: “{text}” was still being typed at the last save, and may be cut short. Check it, then press Save.",
    "{label} : la saisie de « {text} » était en cours au dernier enregistrement et pourrait être incomplète. Vérifiez "
    "la valeur, puis appuyez sur Enregistrer.",
)


def interruption(typing: Mapping[str, str], field: str | None = None) -> Finding:
    message = MAY_BE_CUT.format(label=typing["label"], text=typing["text"])
    return Finding(code=TYPING_INTERRUPTED, severity="error", message=message, field=field)


def input_typed_in(typing: Mapping[str, str]) -> str | None:
    """The name of the input, where the control is one of a method's form."""
    root, _dot, path = typing.get("name", "").partition(".")
    return path.partition(".")[0] if root == "inputs" else None


def still_interrupted(typing: Mapping[str, str], old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, str]:
    """`typing`, unless the new inputs change the one that was being typed."""
    name = input_typed_in(typing) or ""
    return dict(typing) if name in new and new[name] == old.get(name) else {}
