"""What comes next for an establishment, in a few words and with the page on which to do it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from uuid import UUID

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.declarations.models import Declaration, Question, Status
from apps.declarations.own_files import AnnotatedDeclaration
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.signature_requests.models import SignatureRequest
from apps.standing.agendas import Agenda, Due
from apps.standing.standing import Standing
from apps.standing.steps import ACTORS, Actor, Step, verification_step
from apps.verification.models import Mandate

VERIFICATION = {
    Step.GIVE_MANDATE: gettext_lazy("Give a verification mandate"),
    Step.CONFIRM_MANDATE: gettext_lazy("Confirm the mandate"),
    Step.HAND_OVER: gettext_lazy("Hand the version in force to the verifier"),
    Step.TRANSMIT: gettext_lazy("Transmit the verification report"),
    Step.ANSWER_OFFER: gettext_lazy("Awaiting the verification body’s answer"),
    Step.VERIFY: gettext_lazy("Awaiting the verification report"),
}


@dataclass(frozen=True, kw_only=True)
class NextAct:
    label: str
    year: int
    # The declaration's title, unless it is the year's greenhouse gases.
    subject: str = ""
    url: str = ""
    # A year is started by a button, not by a link.
    starts: bool = False
    due_on: date | None = None
    # The operator must act, as against may act, or wait for someone else.
    is_owed: bool = True

    @property
    def rank(self) -> tuple[bool, date, int]:
        """What is owed comes first, by deadline. A question or a correction has none, and is due now."""
        return not self.is_owed, self.due_on or (date.min if self.is_owed else date.max), self.year


def next_acts(
    agenda: Agenda, standings: list[Standing], requests: Mapping[UUID, SignatureRequest], unanswered: list[Question]
) -> list[NextAct]:
    """Most pressing first. `standings` and `unanswered` are those of the years that the reader files for."""
    acts = [act for due in agenda.dues if (act := _for_year(due, requests))]
    acts += [act for declaration in agenda.others if (act := _on_declaration(declaration, requests))]
    acts += [act for standing in standings if (act := _for_verification(standing))]
    acts += _answers(unanswered, standings)
    return sorted(acts, key=lambda act: act.rank)


def _for_year(due: Due, requests: Mapping[UUID, SignatureRequest]) -> NextAct | None:
    standing = due.standing
    due_on = standing.owed.due_on if standing.missing else None
    if due.declaration:
        return _on_declaration(due.declaration, requests, due_on)
    if standing.imported:
        return None
    label = _("Start the declaration") if standing.missing else _("Declare if the threshold is reached")
    return NextAct(label=label, year=standing.year, starts=due.may_start, due_on=due_on, is_owed=standing.missing)


def _on_declaration(
    declaration: AnnotatedDeclaration, requests: Mapping[UUID, SignatureRequest], due_on: date | None = None
) -> NextAct | None:
    url, request = declaration.get_absolute_url(), requests.get(declaration.pk)
    is_asked = declaration.status == Status.CORRECTION_REQUESTED
    if request and request.is_sent:
        label = _("Awaiting the signature of %(name)s") % {"name": request.sent_to}
        url = reverse("declarations:sign", args=[declaration.pk])
    elif request:
        label = _("Answer the signatory’s comments")
    elif declaration.has_draft:
        label = _("Continue the correction") if declaration.in_force_id else _("Continue the draft")
    elif is_asked:
        label = _("File the requested correction")
    elif declaration.voided_at:
        label = _("Replace the voided filing")
    else:
        return None
    subject, is_owed = _subject(declaration), is_asked or due_on is not None
    return NextAct(label=label, year=declaration.year, subject=subject, url=url, due_on=due_on, is_owed=is_owed)


def _for_verification(standing: Standing) -> NextAct | None:
    if not (standing.declaration and standing.verification and standing.unverified):
        return None
    step = verification_step(standing.verification, standing.engagement)
    return NextAct(
        label=str(VERIFICATION[step]),
        year=standing.year,
        url=reverse("verification:of_declaration", args=[standing.declaration.pk]),
        due_on=standing.verification_due_on,
        is_owed=ACTORS[step] == Actor.OPERATOR,
    )


def _answers(unanswered: list[Question], standings: list[Standing]) -> Iterator[NextAct]:
    """One for each declaration and asker. A verifier's requests wait while its mandate is not in effect."""
    mandates = (standing.engagement.mandate for standing in standings)
    verified = {each.declaration_id for each in mandates if each and each.status == Mandate.Status.ACCEPTED}
    for question in {(each.declaration_id, each.body_id): each for each in unanswered}.values():
        declaration = question.declaration
        if question.body_id is None:
            label, url = _("Answer the reviewers"), declaration.get_absolute_url()
        elif declaration.pk in verified:
            label, url = _("Answer the verifier"), question.get_absolute_url()
        else:
            continue
        yield NextAct(label=label, year=declaration.year, subject=_subject(declaration), url=url)


def _subject(declaration: Declaration) -> str:
    return "" if declaration.regime == GREENHOUSE_GASES else declaration.title
