from apps.verification.models.bodies import Accreditation, Body
from apps.verification.models.mandates import Conclusion, FollowUp, Mandate, Misstatement, ReportDraft, Visit
from apps.verification.models.papers import Paper, PlannedSource, Request, Risk
from apps.verification.models.reports import Report, SealedReport, Transmission
from apps.verification.models.team import Member, Review

__all__ = [
    "Accreditation", "Body", "Conclusion", "FollowUp", "Mandate", "Member", "Misstatement", "Paper", "PlannedSource",
    "Report", "ReportDraft", "Request", "Review", "Risk", "SealedReport", "Transmission", "Visit",
]  # fmt: skip
