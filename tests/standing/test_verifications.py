"""Sequences in which a mandate or a report meets another act."""

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations.models import SealedCopy
from apps.declarations.services import drafts
from apps.facilities.services.establishments import describe_establishment
from apps.ministry.review.register.publishing import publish_year
from apps.support.accounts.models import Role
from apps.support.accounts.services.members import add_member
from apps.support.storage.files import store
from apps.verification.models import Mandate
from apps.verification.outdated import mandates_outdated_by
from apps.verification.services import mandates
from tests.editions.factories import METHANE_25, administrator, approve, propose
from tests.review.conftest import signed_in
from tests.review.helpers import accept, flags_of, mail_to, text_of, url
from tests.standing.helpers import corrected, sell, standing, subjects, void, work
from tests.verification.factories import make_firm, make_report, pdf_bytes


def test_an_edition_outdates_a_draft_that_was_handed_over(plant, firm, committed):
    mandate = firm.complete(firm.engaged(plant, plant.draft(30000, year=2022)))
    firm.engaged(plant, plant.file(30000, year=2023).declaration)
    proposed = propose(administrator(), first_year=2022, **METHANE_25)
    assert mandates_outdated_by(proposed.edition) == [mandate]

    approver = administrator()
    with committed():
        approve(approver, proposed)
    for person in (firm.verifier, plant.preparer):
        assert sum(subject.startswith("Version 1 can no longer be filed") for subject in subjects(person)) == 1
    with pytest.raises(RefusedError, match="Another edition of the rules"):
        firm.sign(mandate)
    assert "Awaiting another version" in text_of(signed_in(firm.verifier).get("/"))

    mandates.hand_over(plant.preparer, mandate, timezone.now(), of_draft=True)
    firm.sign(firm.complete(mandate))
    plant.sign(mandate.declaration)
    assert standing(plant, 2022).verification.state == "verified"


@pytest.mark.parametrize("change", ["earlier year", "description", "discard"])
def test_a_signed_mandate_returns_to_the_verifier_s_home_when_its_version_cannot_be_filed(plant, firm, change):
    earlier = plant.file(30000, year=2015)
    mandate = firm.engaged(plant, plant.draft(30000))
    firm.sign(firm.complete(mandate))
    work()
    home = signed_in(firm.verifier)
    assert "Nothing is due" in text_of(home.get("/"))
    if change == "earlier year":
        corrected(plant, earlier, 30100)
    elif change == "description":
        describe_establishment(plant.preparer, plant.establishment, {"city": "Ailleurs"})
    else:
        drafts.discard_draft(plant.preparer, mandate.declaration, timezone.now())
    work()
    assert "Awaiting another version" in text_of(home.get("/"))
    assert subjects(firm.verifier)[-1].startswith("Version 1 can no longer be filed")


def test_a_seller_keeps_what_it_signed_and_no_more(plant, analyst):
    version = plant.file(30000)
    SealedCopy.objects.create(submission=version.submission, pdf=store(pdf_bytes()), sealed_at=timezone.now())
    report = make_report(version)
    buyer, seller = sell(analyst, plant), signed_in(plant.signatory)
    version.declaration.refresh_from_db()
    theirs = corrected(buyer, version, 41234)

    for name in ("version", "receipt", "pdf", "declaration_file"):
        response = seller.get(reverse(f"declarations:{name}", args=[version.pk]))
        assert (response.status_code, b"41,234" in response.getvalue()) == (200, False)
    assert seller.get(report.get_absolute_url()).status_code == 200
    page = text_of(seller.get(version.declaration.get_absolute_url(), follow=True))
    assert (version.submission.receipt in page, "41,234" in page) == (True, False)
    assert seller.get(theirs.get_absolute_url()).status_code == 404


def test_a_buyer_confirms_the_mandate_and_the_body_declares_its_independence_again(plant, analyst, firm):
    version = plant.file(30000)
    mandate = firm.complete(firm.engaged(plant, version.declaration))
    buyer, verifier = sell(analyst, plant), signed_in(firm.verifier)
    mandate = Mandate.objects.get(pk=mandate.pk)
    assert "suspended by a change of operator" in subjects(firm.verifier)[-1]
    assert verifier.get(version.get_absolute_url()).status_code == 404
    with pytest.raises(RefusedError):
        firm.sign(mandate)
    assert "Confirm it or withdraw it" in text_of(signed_in(buyer.preparer).get("/"))

    signed_in(buyer.preparer).post(reverse("verification:confirm", args=[mandate.pk]))
    assert standing(buyer).next_step == "answer_offer"
    with pytest.raises(RefusedError, match="independence"):
        mandates.accept_mandate(firm.verifier, mandate, firm.verifier, timezone.now(), independent=False)
    mandates.accept_mandate(firm.verifier, mandate, firm.verifier, timezone.now(), independent=True)
    report = firm.sign(mandate)
    assert report.operator == buyer.establishment.operator
    assert signed_in(plant.signatory).get(report.get_absolute_url()).status_code == 404


def test_a_body_that_works_for_the_buyer_cannot_be_confirmed(plant, analyst, firm):
    mandate = firm.engaged(plant, plant.file(30000).declaration)
    buyer = sell(analyst, plant)
    add_member(None, buyer.establishment.operator.organization, firm.verifier, Role.PREPARER)
    with pytest.raises(RefusedError, match="has worked for this emitter"):
        mandates.confirm_mandate(buyer.preparer, Mandate.objects.get(pk=mandate.pk), timezone.now())


def test_a_withheld_report_and_a_change_of_body_are_shown_to_the_reviewer(plant, analyst, desk, firm):
    version = plant.file(30000)
    mandate = firm.engaged(plant, version.declaration)
    firm.log(mandate, 3000)
    firm.sign(firm.complete(mandate, "negative"))
    mandates.withdraw_mandate(plant.preparer, mandate, "Too dear", timezone.now())
    other = make_firm()
    other.engaged(plant, version.declaration)
    make_report(version)

    assert flags_of(version).keys() == {"withheld_report", "body_changed"}
    page = text_of(desk.get(url("case", version.declaration_id)))
    expected = (f"{firm.body} signed a verification report", "Too dear", f"{other.body} now has the mandate")
    assert [part for part in expected if part not in page] == []
    with pytest.raises(RefusedError, match="has not been transmitted"):
        accept(analyst, version)


@pytest.mark.parametrize(("transmitted", "conclusion"), [(True, "positive"), (True, "negative"), (False, "positive")])
def test_a_report_holds_for_the_same_content_filed_again(plant, analyst, firm, transmitted, conclusion):
    first = plant.file(30000)
    report = make_report(first, conclusion, transmitted=transmitted, firm=firm)
    void(analyst, first)
    assert subjects(firm.verifier)[-1].startswith("Version 1 voided")

    drafts.resume_voided(plant.preparer, first.declaration, timezone.now())
    second = plant.sign(first.declaration)
    assert (second.number, second.sha256, standing(plant).verification.report) == (2, first.sha256, report)
    assert any("a report on that content holds" in mail.body for mail in mail_to(firm.verifier)[1:])
    assert (Mandate.objects.get().version, standing(plant).next_step) == (second, "review")


@pytest.mark.parametrize(
    ("conclusion", "label"), [("negative", "Negative verification"), ("qualified", "Verified with qualifications")]
)
def test_a_bad_opinion_shows_wherever_the_filing_does(plant, analyst, desk, conclusion, label):
    year = timezone.localdate().year - 1
    version = plant.file(12000, year=year)
    make_report(version, conclusion)
    work()
    own = ["/", *(each.get_absolute_url() for each in (plant.establishment, version.declaration, version))]
    of_the_desk = [url("queue"), url("case", version.declaration_id), url("campaign", year=year)]
    filer = signed_in(plant.preparer)
    pages = [*map(filer.get, own), *map(desk.get, [*own, *of_the_desk, reverse("declarations:submissions")])]
    accept(analyst, version, "Taken up with the emitter")
    publish_year(analyst, year, timezone.now(), shows_imported=False)
    work()
    pages += map(desk.get, [url("register"), url("register_establishment", plant.establishment.pk)])
    assert [page.request["PATH_INFO"] for page in pages if label not in text_of(page)] == []
