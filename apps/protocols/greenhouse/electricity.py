"""Electricity produced in Canada or in a partner of the carbon market is not on the importer's line (section 6.1)."""

from collections.abc import Mapping, Sequence

from apps.common.folding import fold
from apps.protocols.declaration import Source
from apps.protocols.engine import Scope, Text
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.findings import finding
from apps.protocols.engine.registry import method_in
from apps.protocols.engine.results import Item, SourceResult
from apps.protocols.greenhouse.result import EXEMPT_ELECTRICITY, IMPORTED_ELECTRICITY

EXEMPT_ORIGINS = "exempt_origins"
ELSEWHERE = "elsewhere"
CITATION = "6.1, 6.2 (2.2)"
_CANADIAN_REGISTRY = {"environmentcanada", "environnementcanada"}

LEFT_OFF = Text("Origin that keeps it off the importer’s line", "Provenance qui l’exclut de la ligne de l’importateur")
PRESUMED_CANADIAN = Text(
    "Canada, presumed since the facility reports to Environment Canada",
    "Canada, par présomption, l’installation déclarant à Environnement Canada",
)
ORIGIN_UNKNOWN = Text(
    "Say where this electricity was produced. Until then it counts on the importer’s line, which leaves out "
    "electricity from Canada or from a partner of the carbon market.",
    "Indiquez où cette électricité a été produite. D’ici là, elle compte sur la ligne de l’importateur, qui exclut "
    "l’électricité du Canada ou d’une entité partenaire du marché du carbone.",
)


def exempts_by_origin(edition: Edition) -> bool:
    return EXEMPT_ELECTRICITY in edition.listed("separate_lines")


def origins(scope: Scope) -> Mapping[str, Text]:
    listed = {key: row.label for key, row in scope.edition.rows(EXEMPT_ORIGINS).items()}
    return {ELSEWHERE: Text("None of these", "Aucun de ces endroits")} | dict(sorted(listed.items()))


def set_apart_by_origin(edition: Edition, declared: Sequence[Source], results: Sequence[SourceResult]) -> None:
    imports = [pair for pair in zip(declared, results, strict=True) if pair[1].category == IMPORTED_ELECTRICITY]
    if not imports or not exempts_by_origin(edition):
        return
    exempt = _by_spelling(edition)
    for source, result in imports:
        used = _inputs_used(edition, source, result)
        given = [_spelling(used.get(name)) for name in ("origin", "region", "state")]
        registry = _spelling(used.get("registry"))
        origin = next((exempt[place] for place in given if place in exempt), None)
        if not any(given) and registry in _CANADIAN_REGISTRY:
            origin = PRESUMED_CANADIAN
        if origin:
            result.category = EXEMPT_ELECTRICITY
            result.reported.append(Item(LEFT_OFF, origin, citation=CITATION))
        elif not any(given):
            result.findings.append(finding("warning", "detail_missing", ORIGIN_UNKNOWN, CITATION))


def _inputs_used(edition: Edition, source: Source, result: SourceResult) -> dict[str, object]:
    """A province typed for one market stays in the file once another market is chosen, and no longer applies."""
    method, labels = method_in(edition, source.method), {item.label for item in result.entered}
    fields = method.inputs.fields() if method else {}
    return {name: source.inputs.get(name) for name, field in fields.items() if field.label in labels}


def _by_spelling(edition: Edition) -> dict[str, Text]:
    """A choice may be written as its key, or as its label in either table and language."""
    regions = edition.rows("17-1")
    return {
        _spelling(written): row.label
        for key, row in edition.rows(EXEMPT_ORIGINS).items()
        for label in (row.label, regions.get(key, row).label)
        for written in (key, label.en, label.fr)
    }


def _spelling(written: object) -> str:
    return "".join(filter(str.isalnum, fold(str(written or ""))))
