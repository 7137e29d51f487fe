from apps.verification.models.bodies import Accreditation, Body
from apps.verification.models.mandates import Conclusion, FollowUp, Mandate, Misstatement, ReportDraft, Visit
from apps.verification.models.reports import Report, SealedReport, Transmission

__all__ = [
    "Accreditation", "Body", "Conclusion", "FollowUp", "Mandate", "Misstatement", "Report", "ReportDraft",
    "SealedReport", "Transmission", "Visit",
]  # fmt: skip
