"""Everything that is signed and then sealed. An app that seals something new adds it here."""

from dataclasses import dataclass

from django.db.models import Model, QuerySet

from apps.declarations.models import Submission
from apps.declarations.sealed_copies import DECLARATION_FILE
from apps.verification.models import Report
from apps.verification.sealed_reports import REPORT_FILE


@dataclass(frozen=True)
class SealedKind:
    """`model` is the signed record, whose `sealed.pdf` is the sealed file. The last three are lookups on it."""

    name: str
    model: type[Model]
    # The name, inside the PDF, of the frozen document.
    attachment: str
    reference: str
    document: str
    signed_at: str

    def unsealed(self) -> QuerySet:
        return self.model._default_manager.filter(sealed__isnull=True)

    def sealed(self) -> QuerySet:
        return self.model._default_manager.filter(sealed__isnull=False)


SEALED_KINDS = [
    SealedKind("submission", Submission, DECLARATION_FILE, "receipt", "version__document", "received_at"),
    SealedKind("verification report", Report, REPORT_FILE, "pk", "document", "signed_at"),
]
