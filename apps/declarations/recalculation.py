"""A frozen version under the present release: its figures and, for a correction, its error."""

from decimal import Decimal

from apps.common.text import Text
from apps.declarations.content import Content, content_of_version, opener
from apps.declarations.draft_content import initial_version
from apps.declarations.models import Version
from apps.protocols.declaration import read_declaration
from apps.protocols.fixes import CORRECTION_FIX, fixes_since
from apps.protocols.greenhouse.result import YES_OR_NO, without_residue
from apps.protocols.recomputation import Difference, Recomputation, recompute

ERROR = Text("Errors and omissions of the correction", "Erreurs et omissions de la correction")
MUST_VERIFY = Text("The correction must be verified", "Vérification obligatoire de la correction")


def recalculate(version: Version) -> Recomputation:
    content = content_of_version(version)
    found = recompute(read_declaration(content.text), opener(document.sha256 for _, document in content.documents))
    if differences := _of_correction(version, content):
        found.differences += differences
        found.reasons += [CORRECTION_FIX.words] if CORRECTION_FIX in fixes_since(found.release) else []
    return found


def _of_correction(version: Version, content: Content) -> list[Difference]:
    if content.correction is None or not (signed := content.correction.size):
        return []
    initial = content_of_version(initial_version(version)).result
    fresh = content.regime.measure_correction(initial, content.file, content.result, content.edition)
    figures = [
        Difference(ERROR, *(without_residue(Decimal(size["error_co2e"])) for size in (signed, fresh))),
        Difference(MUST_VERIFY, *(YES_OR_NO[size["must_verify"]] for size in (signed, fresh))),
    ]
    return [figure for figure in figures if figure.signed != figure.recomputed]
