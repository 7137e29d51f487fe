"""What an automatic check finds. The weights only order the queue: they are this product's, not the regulation's."""

from decimal import ROUND_HALF_UP, Decimal

from django.db import models
from django.utils.translation import gettext_lazy as _
from msgspec import Struct

from apps.common.text import Text

MOST_NAMES = 5


class Kind(models.TextChoices):
    NEGATIVE_VERIFICATION = "negative_verification", _("Negative verification")
    WITHHELD_REPORT = "withheld_report", _("Report signed and not transmitted")
    QUALIFIED_VERIFICATION = "qualified_verification", _("Qualified verification")
    BODY_CHANGED = "body_changed", _("Verification mandate ended")
    DUTY_ENDED = "duty_ended", _("Correction that ends a duty")
    LARGE_CORRECTION = "large_correction", _("Large correction")
    RECOMPUTATION = "recomputation", _("Different recomputation")
    JUMP = "jump", _("Jump from last year")
    NEAR_THRESHOLD = "near_threshold", _("Just under a threshold")
    VANISHED = "vanished", _("Source or gas gone")
    INTENSITY = "intensity", _("Unusual intensity")
    INTENSITY_CHANGE = "intensity_change", _("Intensity changed from last year")
    SUBSTITUTED = "substituted", _("Much substituted data")
    BREACH = "breach", _("Departure from the rules")
    METHOD = "method", _("Changed method")


WEIGHTS = {
    Kind.NEGATIVE_VERIFICATION: 10,
    Kind.RECOMPUTATION: 10,
    Kind.WITHHELD_REPORT: 8,
    Kind.DUTY_ENDED: 6,
    Kind.QUALIFIED_VERIFICATION: 5,
    Kind.BODY_CHANGED: 4,
    Kind.LARGE_CORRECTION: 4,
    Kind.JUMP: 3,
    Kind.NEAR_THRESHOLD: 3,
    Kind.VANISHED: 3,
    Kind.INTENSITY_CHANGE: 3,
    Kind.INTENSITY: 2,
    Kind.SUBSTITUTED: 2,
    Kind.BREACH: 2,
    Kind.METHOD: 1,
}


class Flag(Struct):
    kind: Kind
    reason: Text


def percent(share: Decimal) -> Decimal:
    return (share * 100).quantize(Decimal("0.1"), ROUND_HALF_UP)


def listed(names: list[str] | list[Text]) -> Text:
    return Text.join([*names[:MOST_NAMES], *(["…"] if len(names) > MOST_NAMES else [])])
