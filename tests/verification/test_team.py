import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations.services import drafts
from apps.support.accounts.models import Role
from apps.support.operations.audit.reports import check_report
from apps.verification.content import content_of_report
from apps.verification.services import mandates, team, working
from apps.verification.services.signing import sign_report
from apps.verification.team import roster_of
from tests.accounts.factories import make_member, make_ministry_member
from tests.review.conftest import signed_in
from tests.review.helpers import mail_to, text_of
from tests.standing.helpers import sell
from tests.verification.factories import UNITS, Firm, cement_draft, draft_of, left_to_do

NOT_APPROVED = "The independent reviewer has not approved the report as it now stands."


def colleague_of(firm, **details):
    return make_member(firm.body.organization, Role.VERIFIER, language="en", **details)


def accepted(plant, firm):
    mandate = firm.offered(plant, cement_draft(plant))
    mandates.accept_mandate(firm.verifier, mandate, firm.verifier, timezone.now(), independent=True)
    return mandate


def sign_as_it_is(firm, mandate):
    return sign_report(firm.verifier, mandate, draft_of(mandate).sha256, timezone.now(), factors=[], language="en")


def test_one_person_cannot_accept_verify_and_sign(plant, firm):
    mandate = accepted(plant, firm)
    assert [message.split(":")[0] for message in left_to_do(mandate)[:2]] == [
        "Name an independent reviewer",
        "The declaration of section 6.10 is awaited from",
    ]
    with pytest.raises(ValidationError, match="cannot be on the team"):
        team.form_team(firm.verifier, mandate, members=[], reviewer=firm.verifier, representative=firm.verifier)


def test_a_body_of_two_has_its_reviewer_proposed(plant, firm):
    other = colleague_of(firm)
    assert roster_of(accepted(plant, firm)).reviewer.user == other
    assert "independent reviewer" in mail_to(other)[-1].subject


def test_nobody_works_before_declaring_and_the_page_they_wanted_follows(plant, firm):
    mandate, client = accepted(plant, firm), signed_in(firm.verifier)
    with pytest.raises(RefusedError, match="Make your declaration"):
        working.save_draft(firm.verifier, mandate, {"statement": "Early"})
    wanted = reverse("verification:add_visit", args=[mandate.pk])
    declare = client.get(wanted).url
    assert "employee in the 3 years before the report year" in text_of(client.get(declare))
    assert "Otherwise you cannot take part" in text_of(client.post(declare))
    assert client.post(declare, {"declares": "on"}).url == wanted
    elsewhere = reverse("verification:declare", args=[mandate.pk], query={"next": "//example.test/"})
    assert client.post(elsewhere, {"declares": "on"}).url == mandate.get_absolute_url()


def test_the_reviewer_never_works_and_whoever_worked_never_reviews(firm, amended):
    now, worker = timezone.now(), colleague_of(firm)
    with pytest.raises(RefusedError, match="takes no part"):
        working.save_draft(firm.reviewer, amended, {"statement": "Mine"})
    with pytest.raises(ValidationError, match="takes no part"):
        working.record_visit(
            firm.verifier, amended, now, visited_on=timezone.localdate(), visitor=firm.reviewer, place="A"
        )
    team.declare_no_conflict(worker, amended, now)
    Firm(firm.body, worker).log(amended, 1)
    with pytest.raises(ValidationError, match="have worked"):
        team.form_team(firm.verifier, amended, members=[], reviewer=worker, representative=firm.verifier)
    with pytest.raises(PermissionDenied):
        team.form_team(worker, amended, members=[], reviewer=None, representative=worker)
    with pytest.raises(PermissionDenied):
        team.review_report(worker, amended, draft_of(amended).sha256, now, approved=True)
    worker.memberships.update(ended_at=now)
    assert [each.contact.email for each in draft_of(amended).team.members] == [firm.verifier.email, worker.email]


def test_only_the_very_report_that_was_approved_is_signed(firm, amended):
    with pytest.raises(RefusedError, match="Choose a conclusion"):
        firm.approve(amended)
    assert left_to_do(firm.complete(amended)) == [NOT_APPROVED]
    approved = firm.approve(amended).sha256
    working.save_draft(firm.verifier, amended, {"statement": "Another word."})
    with pytest.raises(RefusedError, match="has not approved"):
        sign_as_it_is(firm, amended)
    with pytest.raises(RefusedError, match="changed after you opened"):
        team.review_report(firm.reviewer, amended, approved, timezone.now(), approved=True)
    firm.approve(amended)
    team.review_report(firm.reviewer, amended, draft_of(amended).sha256, timezone.now(), approved=False, comments="No")
    assert left_to_do(amended) == [NOT_APPROVED]
    review, report = firm.approve(amended), sign_as_it_is(firm, amended)
    assert (report.review, report.sha256, list(check_report(report))) == (review, review.sha256, [])
    report.review = None
    assert len(list(check_report(report))) == 1


def test_an_earlier_approval_does_not_outlast_a_report_sent_back(firm, amended):
    def write(statement):
        working.save_draft(firm.verifier, amended, {"statement": statement})

    firm.approve(firm.complete(amended, statement="First."))
    write("Second.")
    team.review_report(firm.reviewer, amended, draft_of(amended).sha256, timezone.now(), approved=False, comments="No")
    write("First.")
    assert left_to_do(amended) == [NOT_APPROVED]


def test_a_report_that_was_replaced_can_be_reviewed_and_signed_again(firm, amended):
    first = firm.sign(firm.complete(amended, statement="First."))
    working.save_draft(firm.verifier, amended, {"statement": "Second."})
    firm.sign(amended)
    working.save_draft(firm.verifier, amended, {"statement": "First."})
    firm.approve(amended)
    team.ask_for_review(firm.verifier, amended, timezone.now())
    third = sign_as_it_is(firm, amended)
    assert (third.number, third.sha256) == (3, first.sha256)
    assert "review is awaited" not in text_of(signed_in(firm.reviewer).get("/"))


def test_a_representative_who_has_left_is_not_named(firm, amended):
    director = make_member(firm.body.organization, Role.ADMINISTRATOR)
    team.form_team(director, amended, members=[], reviewer=firm.reviewer, representative=director)
    firm.approve(firm.complete(amended))
    director.memberships.update(ended_at=timezone.now())
    with pytest.raises(RefusedError, match="representative is no longer"):
        sign_as_it_is(firm, amended)
    team.form_team(firm.verifier, amended, members=[], reviewer=firm.reviewer, representative=firm.verifier)
    assert content_of_report(firm.sign(amended)).team.representative.email == firm.verifier.email


def test_in_a_body_of_two_the_lead_and_the_reviewer_can_change_places(firm, amended):
    mandates.designate_verifier(firm.verifier, amended, firm.reviewer, timezone.now(), independent=True)
    assert roster_of(amended).reviewer.user == firm.verifier


@pytest.mark.parametrize("change", ["leaves", "is replaced", "is made the lead"])
def test_an_approval_goes_with_its_reviewer(firm, amended, change):
    firm.approve(firm.complete(amended))
    if change == "leaves":
        firm.reviewer.memberships.update(ended_at=timezone.now())
    elif change == "is replaced":
        team.form_team(firm.verifier, amended, members=[], reviewer=colleague_of(firm), representative=firm.verifier)
    else:
        mandates.designate_verifier(firm.verifier, amended, firm.reviewer, timezone.now(), independent=True)
    assert any("independent reviewer" in message for message in left_to_do(amended))


def test_everyone_declares_again_for_a_new_operator(plant, firm):
    mandate = firm.complete(firm.engaged(plant, plant.sign(cement_draft(plant)).declaration))
    buyer = sell(make_ministry_member(), plant)
    mandate.refresh_from_db()
    mandates.confirm_mandate(buyer.preparer, mandate, timezone.now())
    mandates.accept_mandate(firm.verifier, mandate, firm.verifier, timezone.now(), independent=True)
    assert {each.user for each in roster_of(mandate).to_declare} == {firm.verifier, firm.reviewer}


def test_the_report_has_the_items_of_the_amended_section(plant, firm):
    declaration, director = cement_draft(plant), make_member(firm.body.organization, Role.ADMINISTRATOR)
    moved = {
        "captured": [
            {"operation": "transferred", "tonnes": "900", "site": "Serre", "contact": "5, rue Fictive"},
            {"operation": "transferred", "gas": "SF6", "tonnes": "2", "site": "Usine", "already_deducted": True},
        ],
        "received": [{"site": "Voisin", "tonnes": "40"}],
    }
    drafts.save_draft(plant.preparer, declaration, None, timezone.now(), sections=UNITS | moved)
    mandate, helper = firm.engaged(plant, declaration), colleague_of(firm)
    team.form_team(director, mandate, members=[helper], reviewer=firm.reviewer, representative=director)
    said = content_of_report(firm.sign(firm.complete(mandate)))
    people = [*said.team.members, said.team.reviewer]
    assert [each.contact.email for each in people] == [firm.verifier.email, helper.email, firm.reviewer.email]
    assert {each.declared_on for each in people} == {timezone.localdate()}
    assert (said.team.representative.email, said.team.representative.phone) == (director.email, "418 555-0110")
    # 62,908.8 t less the 900 t transferred.
    assert said.quantities.verified_co2e == 62009
    assert [(item.label.en[:8], item.value, item.unit) for item in said.quantities.operations] == [
        ("Transfer", 900, "t CO₂"),
        ("Transfer", 2, "t SF₆"),
        ("Received", 40, "t"),
    ]
    assert [(unit.name.en, unit.quantity) for unit in said.quantities.reference_units] == [("Clinker", 120000)]
    assert "no earlier verification" in said.visit_reasons[0].en
