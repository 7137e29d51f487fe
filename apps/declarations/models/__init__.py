from apps.declarations.models.declarations import Contribution, Declaration, Event, Excuse, Grant, ImportedYear, Status
from apps.declarations.models.drafts import Draft, DraftDocument, DraftSource
from apps.declarations.models.versions import FrozenDocument, SealedCopy, Submission, Version, VersionFile, Voiding

__all__ = [
    "Contribution", "Declaration", "Draft", "DraftDocument", "DraftSource", "Event", "Excuse", "FrozenDocument",
    "Grant", "ImportedYear", "SealedCopy", "Status", "Submission", "Version", "VersionFile", "Voiding",
]  # fmt: skip
