from apps.ministry.review.models.campaign import Reminder, StaleStanding, Standing, YearTotals
from apps.ministry.review.models.cases import OPEN, WAITING, Case, Decision, Note, Recalculation, Stage, StaleChecks
from apps.ministry.review.models.history import HistoryFile
from apps.ministry.review.models.questions import Answer, AnswerFile, Question
from apps.ministry.review.models.register import Publication

__all__ = [
    "OPEN",
    "WAITING",
    "Answer",
    "AnswerFile",
    "Case",
    "Decision",
    "HistoryFile",
    "Note",
    "Publication",
    "Question",
    "Recalculation",
    "Reminder",
    "Stage",
    "StaleChecks",
    "StaleStanding",
    "Standing",
    "YearTotals",
]  # fmt: skip
