from datetime import UTC, datetime, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations.access import declarations_visible_to
from apps.declarations.models import Contribution
from apps.support.accounts.models import Membership, Role
from apps.verification.eligibility import eligibility
from apps.verification.models import Mandate
from apps.verification.services import mandates
from tests.accounts.factories import make_member
from tests.declarations.factories import make_plant
from tests.verification.factories import left_to_do, make_accreditation, make_firm, make_report


def ago(years):
    return timezone.now() - timedelta(days=round(365.25 * years))


def accept(firm, mandate, verifier=None, independent=True):
    mandates.accept_mandate(firm.verifier, mandate, verifier or firm.verifier, timezone.now(), independent=independent)


def test_the_body_sees_one_declaration_from_acceptance_to_withdrawal(plant, firm):
    plant.file(30000, year=2015)
    mandate = firm.offered(plant, plant.draft(30000))
    assert not declarations_visible_to(firm.verifier).exists()
    accept(firm, mandate)
    assert list(declarations_visible_to(firm.verifier)) == [mandate.declaration]
    mandates.withdraw_mandate(plant.preparer, mandate, "Another body", timezone.now())
    assert not declarations_visible_to(firm.verifier).exists()
    with pytest.raises(RefusedError, match="Withdrawn"):
        firm.log(mandate, 10)


def test_a_declaration_has_one_open_mandate(plant, firm):
    mandate = firm.offered(plant, plant.draft(30000))
    with pytest.raises(RefusedError, match="already has a mandate"):
        make_firm().offered(plant, mandate.declaration)
    mandates.decline_mandate(firm.verifier, mandate, "No time", timezone.now())
    with pytest.raises(RefusedError, match="Declined"):
        accept(firm, mandate)
    assert make_firm().offered(plant, mandate.declaration).version == mandate.version


def test_a_draft_that_cannot_be_signed_is_not_handed_over(plant, firm):
    declaration = plant.start()
    plant.add(declaration, inputs={})
    with pytest.raises(RefusedError, match="must be mended"):
        firm.offered(plant, declaration)


def test_acceptance_needs_an_administrator_a_verifier_and_independence(plant, firm):
    mandate = firm.offered(plant, plant.draft(30000))
    with pytest.raises(RefusedError, match="independence"):
        accept(firm, mandate, independent=False)
    with pytest.raises(RefusedError, match="one of the body’s verifiers"):
        accept(firm, mandate, make_firm().verifier)
    colleague = make_member(firm.body.organization, Role.VERIFIER)
    with pytest.raises(PermissionDenied):
        mandates.accept_mandate(colleague, mandate, colleague, timezone.now(), independent=True)
    assert Mandate.objects.get().is_offered


def test_both_parties_are_mailed_in_their_language(plant, firm, committed, mailoutbox):
    declaration = plant.draft(30000)
    with committed():
        firm.engaged(plant, declaration)
    subjects = [(mail.to[0], mail.subject[:20]) for mail in mailoutbox]
    assert (firm.verifier.email, "Verification mandate") in subjects
    assert (plant.signatory.email, "Mandat accepté par O") in subjects
    assert {"mandate.offered", "mandate.accepted"} <= set(declaration.events.values_list("action", flat=True))


def test_a_lapsed_accreditation_is_refused_at_acceptance_and_at_signing(plant, firm):
    offered = firm.offered(plant, plant.draft(30000, year=2015))
    ready = firm.complete(firm.engaged(plant, plant.draft(30000)))
    firm.body.accreditations.update(expires_on=timezone.localdate())
    assert left_to_do(ready) == []
    firm.body.accreditations.update(expires_on=timezone.localdate() - timedelta(days=1))
    with pytest.raises(RefusedError, match="no ISO 14065 accreditation"):
        accept(firm, offered)
    make_accreditation(firm.body, status="pending")
    with pytest.raises(RefusedError, match="no ISO 14065 accreditation"):
        firm.sign(ready)
    make_accreditation(firm.body, number="RENEWED")
    assert "RENEWED" in firm.sign(ready).document.text


@pytest.mark.parametrize(
    ("at_the_emitter", "left_the_body", "refused"),
    [
        ((1, None), None, True),
        ((5, 2.99), None, True),
        ((5, 3.01), None, False),
        # Left both, having been in both.
        ((2, 1), 0.5, True),
        # Left the body, and only then went to the emitter.
        ((1, None), 2, False),
        # Was in both more than three years ago, and stayed with the emitter.
        ((6, None), 4, False),
    ],
)
def test_consulting_in_the_last_three_years(plant, firm, at_the_emitter, left_the_body, refused):
    version, person = plant.file(30000), make_member(firm.body.organization, Role.VERIFIER)
    started, ended = at_the_emitter
    Membership.objects.filter(user=person).update(started_at=ago(9), ended_at=left_the_body and ago(left_the_body))
    Membership.objects.create(
        user=person,
        organization=plant.establishment.operator.organization,
        role=Role.PREPARER,
        started_at=ago(started),
        ended_at=ended and ago(ended),
    )
    found = eligibility(firm.body, version, timezone.now())
    assert (len(found.refusals), found.consultants) == ((1, [person]) if refused else (0, []))


@pytest.mark.parametrize(("year", "years_ago", "refused"), [(2015, 2, True), (2015, 4, False), (2016, 4, True)])
def test_work_on_the_establishments_declarations_counts_with_no_membership(plant, firm, year, years_ago, refused):
    versions = {past: plant.file(30000, year=past) for past in (2015, 2016)}
    Contribution.objects.create(declaration=versions[year].declaration, user=firm.verifier, last_at=ago(years_ago))
    assert bool(eligibility(firm.body, versions[2016], timezone.now()).refusals) is refused


def test_consulting_that_begins_after_acceptance_stops_the_signature(plant, firm, mandate):
    firm.complete(mandate)
    Membership.objects.create(user=plant.preparer, organization=firm.body.organization, role=Role.VERIFIER)
    with pytest.raises(RefusedError, match="has worked for this emitter"):
        firm.sign(mandate)


def test_six_years_in_a_row_warn_and_seven_are_refused_for_three_years(plant, firm):
    def found(version, *day):
        result = eligibility(firm.body, version, datetime(*day, 17, tzinfo=UTC))
        return len(result.refusals), len(result.warnings)

    versions = {year: plant.file(30000, year=year) for year in range(2012, 2020)}
    for year in range(2012, 2019):
        assert found(versions[year], year + 1, 4, 1) == (0, 1 if year == 2018 else 0)
        make_report(versions[year], now=datetime(year + 1, 5, 1, 17, tzinfo=UTC), firm=firm)
    assert found(versions[2019], 2022, 4, 30) == (1, 0)
    assert found(versions[2019], 2022, 5, 1) == (0, 0)
    # The seventh year's correction can still be verified, and so can another emitter.
    assert found(versions[2018], 2020, 1, 1) == (0, 1)
    assert found(make_plant().file(30000, year=2019), 2020, 4, 1) == (0, 0)
    with pytest.raises(RefusedError, match="7 years in a row"):
        firm.offered(plant, versions[2019].declaration, datetime(2020, 4, 1, tzinfo=UTC))


def test_a_year_with_another_body_breaks_the_run(plant, firm):
    for year in (2012, 2013, 2014, 2016, 2017, 2018, 2019):
        make_report(plant.file(30000, year=year), firm=firm)
    found = eligibility(firm.body, plant.file(30000, year=2020), timezone.now())
    assert (found.refusals, found.warnings) == ([], [])


def test_a_new_designated_verifier_must_visit_too(firm, mandate):
    firm.complete(mandate)
    successor = make_member(firm.body.organization, Role.VERIFIER)
    mandates.designate_verifier(firm.verifier, mandate, successor, timezone.now(), independent=True)
    assert left_to_do(mandate) == ["Record at least one visit by the designated verifier (section 6.8)."]
    with pytest.raises(PermissionDenied):
        firm.sign(mandate)
    successor.memberships.update(ended_at=timezone.now())
    assert "no longer one of the body’s verifiers" in left_to_do(mandate)[0]
