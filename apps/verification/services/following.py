"""What becomes of an open mandate when its declaration, or its establishment's record, changes."""

from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.db.models import F, Q, QuerySet

from apps.common.text import Text
from apps.declarations.models import Declaration, Event
from apps.declarations.services.submitting import RECORD, SUBMIT, VOID
from apps.declarations.transitions import transition
from apps.facilities.selectors import operator_for
from apps.verification.models import Mandate
from apps.verification.of_draft import open_mandate
from apps.verification.outdated import ABANDONED, why_outdated
from apps.verification.services import acts
from apps.verification.services.common import lock, tell_body
from apps.verification.services.transmitting import obstacle_to_transmitting, transmit_report

NOW_IN_FORCE = Text("Version {number} is now in force", "La version {number} est maintenant en vigueur")
ANOTHER_VERSION = Text(
    "The emitter has not handed this version over to you. Your mandate is still on version {number}.",
    "L’émetteur ne vous a pas remis cette version. Votre mandat porte toujours sur la version {number}.",
)
SAME_CONTENT = Text(
    "It has the very content of version {number}. Your mandate is now on it, and a report on that content holds.",
    "Elle a exactement le contenu de la version {number}. Votre mandat porte maintenant sur elle, et un rapport sur "
    "ce contenu demeure valable.",
)
IF_FILED_AGAIN = Text(
    "If the very same content is filed again, a report on it holds.",
    "Si le même contenu est transmis de nouveau, un rapport sur ce contenu demeure valable.",
)


def follow_declaration(declaration: Declaration, event: Event) -> None:
    """The body hears of what reviewers decide against the filing, and of each version that comes into force."""
    if (mandate := open_mandate(declaration)) is None:
        return
    if mandate.is_accepted and event.detail and event.audience == Event.Audience.ALL:
        advice = IF_FILED_AGAIN if event.action == VOID.action else ""
        tell_body(mandate, Text(**event.description), advice=advice, detail=event.detail)
    if event.action in (SUBMIT.action, RECORD.action, VOID.action):
        _follow_version(mandate, declaration, event)


def suspend_inherited(mandates: QuerySet[Mandate], now: datetime) -> None:
    """Those whose year has passed to another operator."""
    sold = mandates.filter(
        status__in=acts.SUSPEND.allowed_from, declaration__establishment__operated_since__isnull=False
    )
    for mandate in sold.select_related("declaration__establishment").order_by("declaration_id"):
        if mandate.operator != operator_for(mandate.declaration.establishment, mandate.declaration.year):
            _suspend(mandate, now)


def not_on_version_in_force(mandates: QuerySet[Mandate]) -> QuerySet[Mandate]:
    elsewhere = ~Q(version=F("declaration__in_force")) | Q(declaration__in_force=None)
    return mandates.filter(elsewhere | Q(outdated=True), status__in=Mandate.OPEN)


@transaction.atomic
def check_version_handed_over(mandate_id: UUID, now: datetime) -> None:
    mandate = Mandate.objects.get(pk=mandate_id)
    lock(mandate)
    why = why_outdated(mandate.version)
    if mandate.status not in Mandate.OPEN or mandate.outdated == bool(why):
        return
    # Of a voiding or of another version in force, the parties have heard already.
    if why is None or why == ABANDONED:
        Mandate.objects.filter(pk=mandate.pk).update(outdated=bool(why))
        return
    with transition(mandate, acts.OUTDATE, None, now) as facts:
        mandate.outdated = True
        facts.update(number=mandate.version.number, advice=why)


@transaction.atomic
def _suspend(mandate: Mandate, now: datetime) -> None:
    lock(mandate)
    if mandate.status in acts.SUSPEND.allowed_from:
        with transition(mandate, acts.SUSPEND, None, now) as facts:
            facts.update(body=mandate.body)


def _follow_version(mandate: Mandate, declaration: Declaration, event: Event) -> None:
    version, handed_over = declaration.in_force, mandate.version
    if version and version.sha256 == handed_over.sha256:
        mandate.version = version
    mandate.outdated = why_outdated(mandate.version) is not None
    mandate.save(update_fields=["version", "outdated"])
    if version is None or not mandate.is_accepted:
        return
    if version != handed_over:
        advice = SAME_CONTENT if mandate.version == version else ANOTHER_VERSION
        tell_body(mandate, NOW_IN_FORCE.format(number=version.number), advice=advice.format(number=handed_over.number))
    # Signing a declaration transmits the report that was waiting for it.
    report = mandate.reports.filter(version__document=version.sha256).first()
    if event.action == SUBMIT.action and event.actor and report and not obstacle_to_transmitting(report):
        transmit_report(event.actor, report, event.at)
