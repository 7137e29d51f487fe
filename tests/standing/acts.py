"""Every act, through the real services. Each keeps the world's account."""

from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations.models import Determination
from apps.declarations.services import drafts, sources
from apps.declarations.services.closures import decide_closure, record_closure
from apps.declarations.services.determinations import record_determination, withdraw_determination
from apps.declarations.voidings import standing_voiding
from apps.facilities.models import Closure
from apps.ministry.review.desk import questions
from apps.ministry.review.models import Publication
from apps.ministry.review.register import publishing
from apps.verification.earlier_errors import brought_forward
from apps.verification.models import Report
from apps.verification.outdated import why_outdated
from apps.verification.services import mandates, transmitting, working
from tests.editions import factories as editions
from tests.protocols.helpers import reported
from tests.review import helpers as review
from tests.standing import helpers
from tests.standing.world import REPORTING, THIS_YEAR, YEARS, Signed

# Pairs that are a small correction apart, on each side of each threshold.
TONNES = (8_000, 9_900, 10_100, 24_800, 25_200, 60_000, 61_000)
now = timezone.now


class DoesNotApplyError(Exception):
    """The act cannot be done as things stand, and nothing was changed."""


def draft(world, year):
    """A first draft, a correction, or a change to the one that is open."""
    own, plant = world.years[year], world.plant(year)
    tonnes = world.random.choice([*TONNES, *[own.last.tonnes] * 2] if own.last else TONNES)
    if own.last:
        plant.correct(world.declaration(year), tonnes)
    elif own.drafted:
        source = world.declaration(year).draft.sources.get()
        sources.save_source(plant.preparer, source, None, now(), inputs=reported(tonnes)["inputs"])
    else:
        plant.draft(tonnes, year=year)
    own.drafted = tonnes


def file(world, year):
    own, plant = world.years[year], world.plant(year)
    if not own.drafted:
        draft(world, year)
    _explain(world, year)
    version = plant.sign(world.declaration(year))
    own.signed.append(Signed(version, own.drafted))
    own.drafted = None
    world.signatures.append((plant.signatory, version))


def file_voided_again(world, year):
    own = world.years[year]
    if own.drafted or not world.establishment.declarations.filter(year=year).exists():
        raise DoesNotApplyError
    if (voiding := standing_voiding(world.declaration(year))) is None:
        raise DoesNotApplyError
    drafts.resume_voided(world.plant(year).preparer, world.declaration(year), now())
    own.drafted = int(voiding.submission.version.main_figure)
    file(world, year)


def discard(world, year):
    if not world.years[year].drafted:
        raise DoesNotApplyError
    drafts.discard_draft(world.plant(year).preparer, world.declaration(year), now())
    world.years[year].drafted = None


def void(world, year):
    own = world.years[year]
    if not own.last:
        raise DoesNotApplyError
    helpers.void(world.analyst, own.signed.pop().version)
    own.open_questions = own.open_questions if own.last else []


def accept(world, year):
    own = world.years[year]
    if not own.last or own.last.status == "accepted":
        raise DoesNotApplyError
    review.accept(world.analyst, own.last.version, "Taken up with the emitter")
    own.last.status, own.last.was_accepted, own.open_questions = "accepted", True, []


def send_back(world, year):
    last = world.years[year].last
    if not last or last.status == "correction_requested":
        raise DoesNotApplyError
    helpers.send_back(world.analyst, last.version)
    last.status = "correction_requested"


def ask(world, year):
    own = world.years[year]
    if not own.last or own.open_questions:
        raise DoesNotApplyError
    own.open_questions.append(review.ask(world.analyst, own.last.version))


def answer(world, year):
    if not (unanswered := [each for each in world.years[year].open_questions if not each.answered_at]):
        raise DoesNotApplyError
    unanswered[0].declaration = world.declaration(year)
    questions.answer_question(world.plant(year).preparer, unanswered[0], "Because", now())


def offer(world, year):
    own = world.years[year]
    if world.mandate(year) or not (own.last or own.drafted):
        raise DoesNotApplyError
    _explain(world, year)
    world.random.choice(list(world.firms.values())).offered(world.plant(year), world.declaration(year))


def mandate(world, year):
    """Whatever is left to do for a body to be at work."""
    if world.mandate(year, "accepted"):
        raise DoesNotApplyError
    if not world.mandate(year):
        offer(world, year)
    if suspended := world.mandate(year, "suspended"):
        mandates.confirm_mandate(world.plant(year).preparer, suspended, now())
    offered = world.mandate(year, "offered")
    verifier = world.firms[offered.body_id].verifier
    mandates.accept_mandate(verifier, offered, verifier, now(), independent=True)


def hand_over(world, year):
    own, given = world.years[year], world.mandate(year, "offered", "accepted")
    if not given or not (own.drafted or own.last):
        raise DoesNotApplyError
    _explain(world, year)
    try:
        mandates.hand_over(world.plant(year).preparer, given, now(), of_draft=bool(own.drafted))
    except RefusedError as refusal:
        if "already has this very version" not in str(refusal):
            raise
        raise DoesNotApplyError from refusal


def withdraw(world, year):
    if not (given := world.mandate(year)):
        raise DoesNotApplyError
    mandates.withdraw_mandate(world.plant(year).preparer, given, "Changed our mind", now())


def report(world, year):
    if not (given := world.mandate(year, "accepted")):
        raise DoesNotApplyError
    firm, conclusion = world.firms[given.body_id], world.random.choice(["positive", "qualified", "negative"])
    if conclusion != "positive" and not given.misstatements.exists():
        firm.log(given, 1)
    for error in brought_forward(given):
        working.follow_up(firm.verifier, given, error.id, progress="Mended", resolved=True)
    firm.complete(given, conclusion, initial_findings="Read", statement=f"Report {len(world.reports)}")
    if why_outdated(given.version):
        with pytest.raises(RefusedError, match="must hand over another"):
            firm.sign(given)
        return
    signed = firm.sign(given)
    world.reports.append(signed)
    world.signatures += [(firm.verifier, signed), (world.plant(year).signatory, signed)]


def transmit(world, year):
    waiting = Report.objects.filter(version__declaration__year=year, transmission=None)
    if not (ready := [each for each in waiting if not transmitting.obstacle_to_transmitting(each)]):
        raise DoesNotApplyError
    transmitting.transmit_report(world.plant(year).signatory, ready[0], now())


def sell(world, year):
    day = max(date(year, 3, 1), world.last_sale + timedelta(days=1))
    buyer = helpers.sell(world.analyst, world.plant(THIS_YEAR), day)
    world.plants[buyer.establishment.operator_id], world.last_sale = buyer, day


def close(world, year):
    if world.closed_in or year < world.last_sale.year:
        raise DoesNotApplyError
    arguments = (world.plant(THIS_YEAR).preparer, world.establishment, date(year, 12, 1), "No more orders", now())
    if _is_filed_after(world, year):
        with pytest.raises(ValidationError, match="is in force"):
            record_closure(*arguments)
        return
    ends_a_duty = world.reached(REPORTING, THIS_YEAR)
    assert (record_closure(*arguments) is not None) == ends_a_duty
    world.closed_in = None if ends_a_duty else year


def approve_closure(world, year):
    closure = Closure.objects.filter(status="pending").first()
    if not closure or _is_filed_after(world, closure.closed_on.year):
        raise DoesNotApplyError
    decide_closure(world.analyst, closure, approve=True, now=now())
    world.closed_in = closure.closed_on.year


def reopen(world, year):
    if not world.closed_in:
        raise DoesNotApplyError
    record_closure(world.plant(THIS_YEAR).preparer, world.establishment, None, "New orders", now())
    world.closed_in = None


def determine(world, year):
    """Or withdraw the determination."""
    own = world.years[year]
    if own.determined:
        withdraw_determination(world.analyst, Determination.objects.get(year=year, withdrawn_at=None), "Wrong", now())
        own.determined = None
    else:
        own.determined = world.random.choice([7_777, 33_333])
        record_determination(world.analyst, world.establishment, year, own.determined, "No meter", now().date(), now())


def publish_year(world, year):
    """Or withdraw it."""
    own = world.years[year]
    if own.is_published:
        publishing.withdraw_year(world.analyst, Publication.objects.get(year=year), "Too early")
    else:
        publishing.publish_year(world.analyst, year, now(), shows_imported=True)
    own.is_published = not own.is_published


def publish_edition(world, year):
    world.editions += 1
    title = {"en": f"Rules {world.editions}", "fr": f"Règles {world.editions}"}
    editions.publish(first_year=year, title=title, **editions.figure("A.1", "CH4", "gwp", str(30 + world.editions)))


def _explain(world, year):
    """Whatever the draft needs before it can be frozen. A voiding can turn it into a first draft, and back."""
    if world.years[year].drafted:
        texts = {(None, "change_unexplained"): "Output changed."}
        drafts.justify(world.plant(year).preparer, world.declaration(year), texts, now())


def _is_filed_after(world, year):
    return any(world.years[later].signed for later in YEARS if later > year)


WEIGHTS = {
    **{file: 7, mandate: 7, report: 7, transmit: 6, file_voided_again: 6, approve_closure: 6},
    **{accept: 4, void: 4, hand_over: 4, draft: 3, send_back: 3, answer: 3, reopen: 3},
    **{withdraw: 2, publish_year: 2, discard: 1, ask: 1, offer: 1, sell: 1, close: 1, determine: 1, publish_edition: 1},
}
# The ministry's acts that may move a published figure.
PUBLISHING = {accept, void, determine, publish_year}
UNDONE_BY = {file: void, offer: withdraw, close: reopen, determine: determine, publish_year: publish_year}
