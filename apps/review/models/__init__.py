from apps.review.models.campaign import Excuse, HistoryFile, Publication, Reminder, StaleStanding, Standing, YearTotals
from apps.review.models.cases import OPEN, WAITING, Case, Decision, Note, Stage, StaleChecks
from apps.review.models.questions import Answer, AnswerFile, Question

__all__ = [
    "OPEN", "WAITING", "Answer", "AnswerFile", "Case", "Decision", "Excuse", "HistoryFile", "Note", "Publication",
    "Question", "Reminder", "Stage", "StaleChecks", "StaleStanding", "Standing", "YearTotals",
]  # fmt: skip
