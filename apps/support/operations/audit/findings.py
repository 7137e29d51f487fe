from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    FILE = "stored file"
    DOCUMENT = "frozen document"
    SUMMARY = "summary"
    COPY = "stored copy"
    TRAIL = "audit trail"
    TRIGGER = "trigger"
    SEAL = "seal"
    PDF_CONTENT = "PDF content"
    RECOMPUTED = "recomputes differently"
    UNSEALED = "not yet sealed"


@dataclass(frozen=True)
class Finding:
    kind: Kind
    subject: str
    words: str

    @property
    def is_fault(self) -> bool:
        """A signed figure stands whatever a later release computes, and a seal may only be waiting its turn."""
        return self.kind not in (Kind.RECOMPUTED, Kind.UNSEALED)

    def __str__(self) -> str:
        return f"{'FAULT' if self.is_fault else 'NOTE'} {self.kind}: {self.subject}: {self.words}"


def disagreements(subject: str, columns: dict[str, tuple[object, object]]) -> Iterator[Finding]:
    """`columns` gives, for each, what the database holds and what the document says."""
    for name, (stored, written) in columns.items():
        if stored != written:
            yield Finding(Kind.SUMMARY, subject, f"{name} is {stored}, and the document says {written}")
