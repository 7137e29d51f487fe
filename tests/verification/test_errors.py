from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from apps.declarations.access import declarations_visible_to
from apps.declarations.services import drafts, sources
from apps.declarations.services.submitting import void_submission
from apps.facilities.models import Establishment
from apps.facilities.services.changes import record_change
from apps.support.accounts.models import Role
from apps.verification.access import reports_visible_to
from apps.verification.services import mandates, working
from apps.verification.services.transmitting import transmit_report
from tests.accounts.factories import make_ministry_member
from tests.declarations.factories import make_plant
from tests.facilities.factories import DESCRIPTION, make_operator
from tests.protocols.helpers import reported
from tests.verification.factories import draft_of, left_to_do, make_firm


@pytest.mark.parametrize(
    ("year", "declared", "second", "percent", "material"),
    [
        (2016, 100000, "2000", "5", False),
        (2016, 100000, "2000.001", "5.000001", True),
        (2021, 100000, "1999.999", "4.999999", False),
        (2021, 100000, "2000", "5", True),
        (2016, 1000000, "22000", "2.5", False),
        (2021, 1000000, "22000", "2.5", True),
    ],
)
def test_errors_add_up_against_the_editions_limit(plant, firm, year, declared, second, percent, material):
    mandate = firm.engaged(plant, plant.draft(declared, year=year))
    firm.log(mandate, 3000)
    firm.log(mandate, second, source=None, source_name="Flare")
    assessment = draft_of(mandate).assessment
    assert (assessment.remaining_percent, assessment.material) == (Decimal(percent), material)


def test_from_2021_an_error_outside_the_verification_figure_does_not_count(plant, firm):
    declaration = plant.draft(50000, year=2021)
    plant.add(declaration, "other.reported", reported(9000, category="mobile_equipment")["inputs"], name="Trucks")
    mandate = firm.engaged(plant, declaration)
    firm.log(mandate, 4000, source=1)
    firm.log(mandate, 500)
    assessment = draft_of(mandate).assessment
    assert (assessment.base, assessment.remaining_percent) == (50000, 1)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"tonnes": -1}, "without a sign"),
        ({"tonnes": "1e20"}, "digits"),
        ({"source": None}, "Name the source"),
        ({"source_id": "elsewhere"}, "not in the version"),
        ({"corrected": True}, "Describe the correction"),
        ({"corrected": True, "correction": "Promised"}, "still holds this error"),
    ],
)
def test_an_error_that_makes_no_sense_is_refused(firm, mandate, values, words):
    with pytest.raises(ValidationError, match=words):
        firm.log(mandate, **{"tonnes": 10} | values)


def test_a_visit_is_not_recorded_ahead(firm, mandate):
    tomorrow = timezone.localdate() + timedelta(days=1)
    with pytest.raises(ValidationError, match="once it has taken place"):
        working.record_visit(
            firm.verifier, mandate, timezone.now(), visited_on=tomorrow, visitor=firm.verifier, place="X"
        )


def test_a_correction_counts_only_for_the_version_that_holds_it(plant, firm, mandate):
    error = firm.log(mandate, 8000)
    plant.correct(mandate.declaration, 38000)
    mandates.hand_over(plant.preparer, mandate, timezone.now(), of_draft=True)
    firm.log(mandate, 8000, error_id=error.pk, corrected=True, correction="December added")
    assessment = draft_of(mandate).assessment
    assert (assessment.base, assessment.found_percent, assessment.remaining_percent) == (100000, 8, 0)
    mandates.hand_over(plant.preparer, mandate, timezone.now(), of_draft=False)
    assert draft_of(mandate).assessment.material


def test_an_error_is_corrected_by_undoing_the_change_that_made_it(plant, firm):
    def hand_over(tonnes):
        source = mandate.declaration.draft.sources.get()
        sources.save_source(plant.preparer, source, None, timezone.now(), inputs=reported(tonnes)["inputs"])
        mandates.hand_over(plant.preparer, mandate, timezone.now(), of_draft=True)
        return mandate.version.number, draft_of(mandate).assessment.material

    mandate = firm.engaged(plant, plant.draft(100000))
    hand_over(80000)
    error = firm.log(mandate, 20000)
    assert hand_over(100000) == (1, True)
    firm.log(mandate, 20000, error_id=error.pk, corrected=True, correction="The change was undone")
    assert not draft_of(mandate).assessment.material
    assert [hand_over(80000), hand_over(100001)] == [(2, True), (3, False)]


def test_the_same_content_filed_again_still_holds_its_error(plant, firm, mandate):
    error = firm.log(mandate, 8000)
    void_submission(make_ministry_member(), mandate.version, "Filed in error", timezone.now())
    plant.sign(drafts.resume_voided(plant.preparer, mandate.declaration, timezone.now()).declaration)
    mandate.refresh_from_db()
    assert (mandate.version.number, mandate.version.sha256) == (2, error.found_in.sha256)
    with pytest.raises(ValidationError, match="still holds this error"):
        firm.log(mandate, 8000, error_id=error.pk, corrected=True, correction="Filed again")


def conclude(plant, firm, mandate, conclusion="qualified"):
    transmit_report(plant.signatory, firm.sign(firm.complete(mandate, conclusion)), timezone.now())


def test_uncorrected_errors_follow_the_establishment_until_they_are_resolved(plant, firm, mandate):
    error = firm.log(mandate, 900, description="The flowmeter drifts.")
    firm.log(mandate, 0, description="A record was missing.", corrected=True, correction="Found")
    conclude(plant, firm, mandate)
    firm.log(mandate, 5, description="Logged after signing.")

    minister = make_ministry_member(Role.ADMINISTRATOR)
    record_change(minister, plant.establishment, make_operator(), date(2017, 1, 1), reason="Sold", now=timezone.now())
    Establishment.objects.update(**DESCRIPTION)
    plant.establishment.refresh_from_db()
    buyer, other = make_plant(plant.establishment), make_firm()
    second = other.complete(other.engaged(buyer, buyer.file(90000, year=2017).declaration))
    assert [(item.year, item.description, item.tonnes) for item in draft_of(second).earlier_errors] == [
        (2016, "The flowmeter drifts.", 900)
    ]
    assert list(declarations_visible_to(other.verifier)) == [second.declaration]
    assert not reports_visible_to(other.verifier).exists()
    assert left_to_do(second) == ["State the progress on each error left by earlier verifications."]
    working.follow_up(other.verifier, second, error.pk, progress="A meter is on order.", resolved=False)
    conclude(buyer, other, second)

    third = other.engaged(buyer, buyer.file(90000, year=2018).declaration)
    assert [(item.year, item.progress) for item in draft_of(third).earlier_errors] == [(2016, "")]
    working.follow_up(other.verifier, third, error.pk, progress="Replaced.", resolved=True)
    conclude(buyer, other, third, "positive")
    assert draft_of(other.engaged(buyer, buyer.draft(90000, year=2019))).earlier_errors == []


def test_errors_are_not_passed_to_an_earlier_year_or_from_an_untransmitted_report(plant, firm, mandate):
    firm.log(mandate, 900)
    report = firm.sign(firm.complete(mandate, "qualified"))
    earlier, later = (firm.engaged(plant, plant.draft(90000, year=year)) for year in (2015, 2017))
    assert draft_of(later).earlier_errors == []
    transmit_report(plant.signatory, report, timezone.now())
    assert (len(draft_of(earlier).earlier_errors), len(draft_of(later).earlier_errors)) == (0, 1)
