"""What a source or a declaration holds besides its inputs, declared as inputs so that the same code lays it out."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.declarations.content import Content
from apps.protocols.declaration import DeclarationFile, Document, Source
from apps.protocols.engine import Choice, Flag, Inputs, Table, Words
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import find_method, method_in
from apps.protocols.engine.results import Finding
from apps.protocols.engine.scope import Scope
from apps.transfer.exchange.workbook.cells import Entry, is_rows

# The first step of each value's path.
ABOUT, INPUTS, SUPPORT = "about", "inputs", "support"


class About(Inputs):
    name = Words(Text("Name of the source", "Nom de la source"))
    installation = Choice(
        Text("Installation", "Installation"),
        lambda scope: scope["installations"],
        when=lambda scope: bool(scope["installations"]),
    ).optional()
    monitoring_system = Flag(Text("Has a monitoring system", "Munie d’un système de mesure en continu"))
    measured_by = Choice(
        Text("Measured at the stack", "Mesurée à la cheminée"),
        lambda scope: scope["stacks"],
        when=lambda scope: bool(scope["stacks"]),
    ).optional()


class Justification(Inputs):
    text = Words(Text("Justification", "Justification"), long=True).optional()
    code = Words(Text("Code of the breach", "Code du manquement"))


class Attached(Inputs):
    name = Words(Text("Name", "Nom"))
    description = Words(Text("Description", "Description")).optional()
    sha256 = Words(Text("SHA-256", "SHA-256"))
    original_of = Words(Text("Original of", "Original de")).optional()


class Support(Inputs):
    notes = Words(Text("Notes", "Notes"), long=True).optional()
    justifications = Table(
        Text("Justification of breaches", "Justification des manquements"),
        Justification,
        required=False,
        when=lambda scope: False,
    )
    documents = Table(
        Text("Documents attached", "Documents joints"),
        Attached,
        required=False,
        when=lambda scope: False,
        help=Text(
            "The documents stay in the draft. Delete a row to remove its document.",
            "Les documents restent dans le brouillon. Supprimez une ligne pour retirer son document.",
        ),
    )


def inputs_of(edition: Edition, method_key: str) -> type[Inputs]:
    """What was entered for a withdrawn method is still shown."""
    method = method_in(edition, method_key) or find_method(method_key)
    return method.inputs if method else Inputs


def outer_scope(draft: Content) -> Scope:
    """With the choices that `About` offers, and what the sections depend on in the rest of the file."""
    used = {source.measured_by for source in draft.file.sources}
    stacks = {
        source.id: source.name
        for source in draft.file.sources
        if source.id in used or ((method := method_in(draft.edition, source.method)) and method.monitored)
    }
    choices = {"installations": _told_apart(draft.installation_names), "stacks": _told_apart(stacks)}
    return Scope(
        draft.edition, draft.file.report_year, choices | draft.regime.calculator.known(draft.file, draft.edition)
    )


def scope_of_inputs(outer: Scope) -> Scope:
    """Without `About`'s choices, whose names a method's inputs may also have."""
    values = {name: value for name, value in outer.values.items() if name not in ("installations", "stacks")}
    return Scope(outer.edition, outer.year, values)


def typed_sections(draft: Content) -> Entry:
    return {name: value for name, value in draft.file.sections.items() if name in draft.regime.typed_sections()}


def about_entry(source: Source) -> Entry:
    return {name: getattr(source, name) for name in About.fields()}


def support_entry(part: Source | DeclarationFile, findings: Iterable[Finding] = ()) -> Entry:
    """A breach that has no justification yet gets a row to write it in."""
    texts = {found.code: "" for found in findings if found.severity == "breach"} | part.justifications
    justifications = [{"code": code, "text": text} for code, text in texts.items()]
    documents = [to_document(each) | {"original_of": " ".join(each.original_of)} for each in part.documents]
    return {"notes": part.notes, "justifications": justifications, "documents": documents}


def set_support(part: Source | DeclarationFile, entry: Entry) -> None:
    part.notes = str(entry.get("notes", ""))
    part.justifications = {
        str(row.get("code", "")): str(row["text"]) for row in _rows(entry.get("justifications")) if row.get("text")
    }
    part.documents = [_document(row) for row in _rows(entry.get("documents"))]


def _document(row: Entry) -> Document:
    name, sha256, description, tables = (
        str(row.get(key) or "") for key in ("name", "sha256", "description", "original_of")
    )
    return Document(
        name=name, sha256=sha256, description=description, original_of=re.findall(r"\w{1,100}", tables)[:100]
    )


def _rows(value: Any) -> list[Entry]:
    return value if is_rows(value) else []


def _told_apart(names: dict[str, str]) -> dict[str, Text]:
    seen: Counter[str] = Counter()
    labels = {}
    for key, name in names.items():
        seen[name] += 1
        labels[key] = Text.of(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return labels
