import io
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone
from pypdf import PdfReader

from apps.facilities.models import Establishment
from apps.ministry.review.campaign.excuses import excuse_lateness
from apps.ministry.review.lists.late import late_entries
from apps.ministry.review.lists.models import Mailing, Notice
from apps.ministry.review.lists.notices import issue_notices
from apps.support.accounts.models import AuditEvent, Membership
from tests.api.helpers import caller
from tests.declarations.factories import make_plant
from tests.lists.helpers import LATE, ON_TIME, address, exported, picked
from tests.review.helpers import AWKWARD, load, mail_to, text_of

PREPARE = address("prepare_notices", 2016)


def covered(name):
    return make_plant(name=name, covered_from=2016, covered_until=2016)


def notices_to(user):
    return [mail for mail in mail_to(user) if mail.subject.startswith(("Avis", "Notice"))]


def offered(desk):
    return desk.get(PREPARE).context["form"].initial["establishments"]


def send(desk, establishments=None, **values):
    return desk.post(PREPARE, {"establishments": establishments or offered(desk), **values}, follow=True)


def test_who_is_listed_and_who_gets_a_notice(analyst, desk):
    covered("A missing")
    make_plant(name="B late").file(12000, now=LATE)
    make_plant(name="C unverified").file(30000, now=ON_TIME)
    make_plant(name="On time").file(12000, now=ON_TIME)
    excuse_lateness(analyst, covered("Excused").establishment, 2016, "A flood.", timezone.now())
    send(desk)
    rows = exported(desk, "late")
    assert picked(rows, "Establishment", "Document", "State", "Deadline", "Received on", "Notice") == [
        ("A missing", "Declaration", "Overdue", "2017-06-01", "", "By email"),
        ("B late", "Declaration", "Received late", "2017-06-01", "2017-06-11", ""),
        ("C unverified", "Verification report", "Overdue", "2017-06-01", "", "By email"),
    ]
    assert rows[1]["Days late"] == "10"
    items = caller(analyst)("GET", "/review/late?report_year=2016").json()["items"]
    assert [bool(item["documents"][0]["notice"]) for item in items] == [True, False, True]
    assert "C unverified" in text_of(desk.get(address("late", year=2016)))


def test_nobody_is_overdue_on_the_day_itself():
    covered("Missing")
    make_plant(name="Unverified").file(30000, now=ON_TIME)
    delays = [[entry.delay for entry in late_entries([2016], date(2017, 6, day))] for day in (1, 2)]
    assert delays == [["not_yet_due"], ["overdue", "overdue"]]


def test_a_notice_goes_once_and_is_recorded(analyst, desk):
    plant, unticked = covered(AWKWARD), covered("Unticked")
    chosen = [plant.establishment.pk]
    send(desk, chosen, message="Call {us} <soon>.")
    assert "Nothing was sent" in text_of(send(desk, chosen))
    (mail,) = notices_to(plant.preparer)
    assert all(words in mail.body for words in (AWKWARD, "Call {us} <soon>.", "n’impose aucune sanction"))
    assert "$" not in mail.body
    assert (offered(desk), notices_to(unticked.preparer)) == ([str(unticked.establishment.pk)], [])
    assert (AuditEvent.objects.get(action="notice.issued").actor, Mailing.objects.count()) == (analyst, 1)
    assert Mailing.objects.get().get_absolute_url() in text_of(desk.get(plant.establishment.get_absolute_url()))


def test_one_that_filed_meanwhile_is_left_out(desk):
    covered("Still missing")
    plant = make_plant(name="Filed since", npri_id="5")
    load("G1,x,5,,2015,CO2,11000,")
    shown = offered(desk)
    plant.file(12000)
    send(desk, shown)
    assert (len(shown), [notice.name for notice in Notice.objects.all()]) == (2, ["Still missing"])


def test_each_failure_has_its_own_penalties(desk):
    missing, unverified = covered("Missing"), make_plant()
    unverified.file(30000, now=ON_TIME)
    send(desk, states_penalties="on")
    bodies = [" ".join(notices_to(plant.preparer)[0].body.split()) for plant in (missing, unverified)]
    assert "de 350 $ pour une personne physique, ou de 1 500 $" in bodies[0]
    assert "de 750 $ pour une personne physique, ou de 3 500 $" in bodies[1]


def test_those_with_no_account_get_a_letter(desk):
    load(f"G1,{AWKWARD},,,2015,CO2,11000,")
    left = covered("Nobody left")
    Membership.objects.filter(organization=left.establishment.operator_id).update(ended_at=timezone.now())
    page = text_of(send(desk, states_penalties="on"))
    assert ("2 letters to print" in page, "1 has no street address" in page) == (True, True)
    Establishment.objects.update(name="Renamed since")
    letters = address("letters", Mailing.objects.get().pk, language="en")
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(desk.get(letters).content)).pages]
    imported, registered = sorted(pages, key=lambda page: "Nobody left" in page)
    assert all(words in imported for words in (AWKWARD, "June 1, 2017", "$1,500", "presumed", "imposes no penalty"))
    assert left.establishment.operator.address in registered
    assert (notices_to(left.preparer), desk.get(f"{letters}&part=2").status_code) == ([], 404)


def test_bad_requests_send_nothing(plant, desk):
    covered("Missing")
    for values in ({}, {"establishments": "x"}):
        assert desk.post(PREPARE, values).context["form"].errors
    with pytest.raises(PermissionDenied):
        issue_notices(plant.preparer, [(plant.establishment.pk, 2016)], timezone.now())
    assert not Mailing.objects.exists()
