from apps.ministry.review.models.campaign import Reminder, StaleStanding, StoredStanding, YearTotals
from apps.ministry.review.models.cases import OPEN, WAITING, Case, Note, Recalculation, StaleChecks
from apps.ministry.review.models.history import FormerIdentifier, HistoryFile
from apps.ministry.review.models.register import Publication

__all__ = [
    "OPEN", "WAITING", "Case", "FormerIdentifier", "HistoryFile", "Note", "Publication", "Recalculation", "Reminder",
    "StaleChecks", "StaleStanding", "StoredStanding", "YearTotals",
]  # fmt: skip
