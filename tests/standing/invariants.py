"""What must hold after every act."""

import csv
import io

from django.urls import reverse
from django.utils import timezone

from apps.declarations.access import versions_visible_to
from apps.declarations.models import Version
from apps.ministry.review.copies import differences_in
from apps.ministry.review.lists.inventory import inventories
from apps.ministry.review.lists.late import late_entries
from apps.ministry.review.lists.market import market_entries
from apps.verification.access import reports_visible_to
from apps.verification.models import Report
from tests.review.helpers import text_of, url
from tests.standing.world import REPORTING, VERIFICATION, YEARS


def the_standing_follows_the_account(world, standings):
    for year, own in world.years.items():
        standing = standings[year]
        assert standing.in_force == (own.last and own.last.version)
        assert standing.status == (own.last.status if own.last else "draft")
        assert (standing.figures and standing.figures.total_co2e) == own.counted
        assert (standing.published and standing.published.total_co2e) == own.publishable
    for year in (*YEARS, YEARS[-1] + 1):
        owed, is_open = standings[year].owed, not world.is_closed(year)
        assert owed.report.applies == (is_open and world.reached(REPORTING, year))
        assert owed.verify.applies == (is_open and world.reached(VERIFICATION, year))
        if owed.verify.applies and not (year in YEARS and world.years[year].determined):
            assert standings[year].must_verify


def the_copies_agree(world, standings):
    found = differences_in([world.establishment], timezone.localdate())
    assert (found.standings, found.declarations) == ([], [])


def the_ministry_s_pages_agree(world, standings):
    desk = world.client(world.analyst)
    queue = {case.year: case.stage for case in desk.get(url("queue", stage="all")).context["page"]}
    assert queue == {year: each.stage for year, each in standings.items() if each.stage}
    for year in YEARS:
        standing, campaign = standings[year], desk.get(url("campaign", year=year)).context
        counts = {figure.key: figure.count for figure in campaign["main_figures"] + campaign["other_figures"]}
        assert [counts[key] for key in ("expected", "filed", "missing", "unverified", "accepted")] == [
            *(standing.owed.report.applies, bool(standing.in_force), standing.missing, standing.unverified),
            standing.status == "accepted",
        ]
        if standing.in_force:
            page = text_of(desk.get(url("case", standing.declaration.pk)))
            assert str(standing.verification.state.label) in page
            assert ("has not transmitted" in page) == bool(standing.engagement.withheld)
            assert standing.next_step is None or str(standing.next_step.label) in page


def the_filer_s_home_agrees(world, standings):
    """And shows each open request."""
    for operator, plant in world.plants.items():
        if not (own := [standings[year] for year in YEARS if standings[year].operator.pk == operator]):
            continue
        page = text_of(world.client(plant.preparer).get("/"))
        for standing in own:
            account = world.years[standing.year]
            assert f"Verification for {standing.year}" in page or not standing.unverified
            assert all(each.get_absolute_url() in page for each in account.open_questions if not each.answered_at)
        requested = any(world.years[each.year].last and each.status == "correction_requested" for each in own)
        assert ("Correction requested" in page) == requested


def the_register_and_the_api_agree(world, standings):
    desk = world.client(world.analyst)
    listed = desk.get("/api/v1/declarations", headers=world.bearer).json()["items"]
    assert {each["report_year"]: each["status"] for each in listed} == {
        year: each.status for year, each in standings.items() if each.stage
    }
    for year, own in world.years.items():
        response = desk.get(url("register", year=year))
        if not own.is_published:
            assert response.status_code == 404 or "totals" not in response.context
            continue
        expected = [own.publishable] if own.publishable else []
        assert response.context["totals"].total_co2e == sum(expected)
        assert ("Under correction" in text_of(response)) == (standings[year].under_correction and not own.determined)
        rows = csv.DictReader(io.StringIO(desk.get(url("register_csv", year)).content.decode("utf-8-sig")))
        assert [int(row["Total (t CO₂e)"]) for row in rows] == expected
        entries = desk.get(f"/api/v1/register/years/{year}/entries").json()["items"]
        assert [entry["total_co2e"] for entry in entries] == expected


def the_ministry_s_exports_agree(world, standings):
    today, own = timezone.localdate(), [standings[year] for year in YEARS]
    inventory = {each.standing.year: each.total_co2e for each in inventories(YEARS, today)}
    assert inventory == {year: each.counted for year, each in world.years.items() if each.counted}
    market = {each.standing.year: each.report for each in market_entries(YEARS, today)}
    assert market == {
        each.year: each.verification and each.verification.report
        for each in own
        if each.must_verify or each.determination
    }
    unverified = {each.standing.year for each in late_entries(YEARS, today) if each.subject == "verification"}
    assert (
        {each.year for each in own if each.unverified}
        <= unverified
        <= {each.year for each in own if each.owes_verification}
    )


def signers_keep_what_they_signed(world, standings):
    for signer, signed in world.signatures:
        visible = versions_visible_to if isinstance(signed, Version) else reports_visible_to
        assert visible(signer).filter(pk=signed.pk).exists()
    if world.signatures:
        signer, signed = world.random.choice(world.signatures)
        is_version = isinstance(signed, Version)
        page = reverse("declarations:receipt", args=[signed.pk]) if is_version else signed.get_absolute_url()
        assert world.client(signer).get(page).status_code == 200


def no_opinion_is_lost(world, standings):
    """Each reaches the ministry, is replaced by its body's later report, or is shown as withheld."""
    reports = list(Report.objects.select_related("version__declaration", "transmission").order_by("number"))
    assert set(reports) == set(world.reports)
    readable = set(reports_visible_to(world.analyst))
    for report in reports:
        standing = standings[report.version.declaration.year]
        replaced = any(each.mandate_id == report.mandate_id and each.number > report.number for each in reports)
        assert report in readable or replaced or report in standing.engagement.withheld
        assert (report in readable) == report.is_transmitted
    for year, own in world.years.items():
        sent = [each for each in reports if own.last and each.version.sha256 == own.last.version.sha256]
        if sent := [each for each in sent if each.is_transmitted]:
            assert standings[year].opinion == sent[-1].conclusion


ALL = (
    the_standing_follows_the_account,
    the_copies_agree,
    the_ministry_s_pages_agree,
    the_filer_s_home_agrees,
    the_register_and_the_api_agree,
    the_ministry_s_exports_agree,
    signers_keep_what_they_signed,
    no_opinion_is_lost,
)
