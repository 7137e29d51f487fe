from apps.declarations.models.changes import DraftChange, Way
from apps.declarations.models.declarations import (
    Contribution,
    Declaration,
    Determination,
    Event,
    Excuse,
    Grant,
    ImportedYear,
    Stage,
    Status,
)
from apps.declarations.models.drafts import Draft, DraftDocument, DraftSource
from apps.declarations.models.questions import Answer, AnswerFile, Question
from apps.declarations.models.versions import (
    Decision,
    FrozenDocument,
    SealedCopy,
    Submission,
    Version,
    VersionFile,
    Voiding,
)

__all__ = [
    "Answer", "AnswerFile", "Contribution", "Decision", "Declaration", "Determination", "Draft", "DraftChange",
    "DraftDocument", "DraftSource", "Event", "Excuse", "FrozenDocument", "Grant", "ImportedYear", "Question",
    "SealedCopy", "Stage", "Status", "Submission", "Version", "VersionFile", "Voiding", "Way",
]  # fmt: skip
