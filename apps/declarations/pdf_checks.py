"""Two questions about a PDF, answered apart: is its seal intact, and do its figures recompute?"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from django.utils.translation import gettext as _

from apps.common.canonical import sha256
from apps.common.text import Text, TextError
from apps.declarations.sealed_copies import DECLARATION_FILE
from apps.protocols.declaration import read_declaration
from apps.protocols.engine.results import Item
from apps.protocols.files import files_carried
from apps.protocols.fixes import fixes_since
from apps.protocols.recomputation import Difference, Recomputation, frozen_parts, recompute
from apps.support.sealing.attachments import embedded_files
from apps.support.sealing.checking import SealCheck, check_seal
from apps.support.sealing.errors import UnreadablePdfError


@dataclass(frozen=True)
class PdfCheck:
    seal: SealCheck
    sha256: str = ""
    figures: list[Item] = field(default_factory=list)
    recomputation: Recomputation | None = None
    # Why nothing could be recomputed.
    problem: str = ""

    @property
    def differences(self) -> list[Difference]:
        return self.recomputation.differences if self.recomputation else []

    @property
    def corrected_since(self) -> list[Text]:
        """All that later releases corrected, whether or not it touches this file."""
        return [fix.words for fix in fixes_since(self.recomputation.release)] if self.recomputation else []

    @property
    def recomputes(self) -> bool:
        return not self.problem and not self.differences


def check_pdf(pdf: bytes, trusted: Iterable[Path] = ()) -> PdfCheck:
    """It needs no database, and uses the edition inside the file."""
    return check_figures(pdf, check_seal(pdf, trusted))


def check_figures(pdf: bytes, seal: SealCheck) -> PdfCheck:
    try:
        files = embedded_files(pdf)
        if DECLARATION_FILE not in files:
            return PdfCheck(seal, problem=_("This PDF holds no declaration file."))
        declaration = read_declaration(files[DECLARATION_FILE])
        recomputation = recompute(declaration, files_carried(files))
    except TextError as problem:
        return PdfCheck(seal, problem=str(problem.message))
    except UnreadablePdfError as problem:
        return PdfCheck(seal, problem=str(problem))
    return PdfCheck(seal, sha256(files[DECLARATION_FILE]), frozen_parts(declaration)[1].headline(), recomputation)
