"""What has to be done next for a year, and by whom."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.verification.records import Engagement
from apps.verification.status import State, VerificationStatus


class Actor(models.TextChoices):
    OPERATOR = "operator", _("Operator")
    BODY = "body", _("Verification body")
    MINISTRY = "ministry", _("Ministry")


class Step(models.TextChoices):
    FILE = "file", _("The operator must file the declaration.")
    CORRECT = "correct", _("The operator must file a correction.")
    ANSWER = "answer", _("The operator must answer a question.")
    GIVE_MANDATE = "give_mandate", _("The operator must give a verification mandate.")
    CONFIRM_MANDATE = "confirm_mandate", _("The new operator must confirm or withdraw the mandate.")
    HAND_OVER = "hand_over", _("The operator must hand the version in force to its verifier.")
    TRANSMIT = "transmit", _("The operator must transmit the signed report.")
    ANSWER_OFFER = "answer_offer", _("The verification body must accept or decline the mandate.")
    VERIFY = "verify", _("The verifier must sign a report.")
    REVIEW = "review", _("The ministry must review the filing.")


ACTORS = dict.fromkeys(Step, Actor.OPERATOR) | {
    Step.ANSWER_OFFER: Actor.BODY,
    Step.VERIFY: Actor.BODY,
    Step.REVIEW: Actor.MINISTRY,
}


def verification_step(status: VerificationStatus, engagement: Engagement) -> Step:
    """For a version in force whose report is still owed."""
    if engagement.waiting:
        return Step.TRANSMIT
    if engagement.mandate is None:
        return Step.GIVE_MANDATE
    if engagement.mandate.is_suspended:
        return Step.CONFIRM_MANDATE
    if engagement.mandate.is_offered:
        return Step.ANSWER_OFFER
    return Step.VERIFY if status.state == State.IN_PROGRESS else Step.HAND_OVER
