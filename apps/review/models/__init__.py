from apps.review.models.campaign import Reminder, StaleStanding, Standing, YearTotals
from apps.review.models.cases import OPEN, WAITING, Case, Decision, Note, Recalculation, Stage, StaleChecks
from apps.review.models.history import HistoryFile
from apps.review.models.questions import Answer, AnswerFile, Question
from apps.review.models.register import Publication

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
