"""Access that is limited to some establishments, and the read-only role. tests/access tries every route."""

import re
from datetime import date, datetime

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.declarations.access import declarations_visible_to, is_filer, versions_visible_to
from apps.declarations.services import drafts
from apps.facilities.selectors import establishments_visible_to
from apps.facilities.services import changes, establishments
from apps.facilities.services.operators import update_operator
from apps.ministry.review.campaign.excuses import excuse_lateness
from apps.ministry.review.campaign.reminders import send_reminders
from apps.ministry.review.history.duplicates import merge
from apps.ministry.review.lists.determinations import determine
from apps.ministry.review.lists.models import Notice
from apps.ministry.review.lists.notices import issue_notices
from apps.support.accounts.changes import readable_changes
from apps.support.accounts.models import AuditEvent, Invitation, Membership, Role
from apps.support.accounts.services import invitations, members, recovery
from tests.accounts.factories import make_member, make_ministry_member, make_user
from tests.api.helpers import caller
from tests.declarations.factories import make_plant
from tests.facilities.factories import make_establishment, make_imported_establishment, make_operator

pytestmark = pytest.mark.django_db
EVERY_ROLE = (Role.ADMINISTRATOR, Role.PREPARER, Role.SIGNATORY)


class Company:
    def __init__(self):
        self.operator = make_operator()
        self.organization = self.operator.organization
        self.north = make_establishment(self.operator, name="Usine Nord", covered_from=2016)
        self.south = make_establishment(self.operator, name="Usine Sud")
        self.head = self.member(Role.ADMINISTRATOR, language="en")

    def member(self, *roles, **details):
        return make_member(self.organization, *roles, **details)

    def roles_page(self, member):
        return reverse("accounts:change_roles", args=[self.organization.pk, member.public_id])


@pytest.fixture
def company():
    return Company()


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def test_a_limit_goes_from_the_invitation_to_the_member_even_when_it_is_sent_again(company, committed, mailoutbox):
    guest, head = make_user(language="en"), signed_in(company.head)
    offer = {"email": guest.email, "language": "en", "roles": ["reader"], "access": "some"}
    with committed():
        head.post(
            reverse("accounts:invite", args=[company.organization.pk]), offer | {"establishments": company.south.pk}
        )
        head.post(reverse("accounts:resend_invitation", args=[company.organization.pk, Invitation.objects.get().pk]))
    assert ["Only for: Usine Sud" in mail.body for mail in mailoutbox] == [True, True]
    links = [re.search(r"https?://[^/]+(/\S+)", mail.body)[1] for mail in mailoutbox]
    client = signed_in(guest)
    assert sorted(client.post(link).status_code for link in links) == [302, 404]
    assert list(establishments_visible_to(guest)) == [company.south]
    make_establishment(company.operator)
    assert list(establishments_visible_to(guest)) == [company.south]


def test_the_members_page_sets_and_lifts_a_limit_and_the_trail_names_it(company):
    member, head = company.member(Role.PREPARER), signed_in(company.head)
    choice = {"roles": ["preparer", "signatory"], "establishments": [company.south.pk]}
    head.post(company.roles_page(member), choice | {"access": "some"})
    assert list(establishments_visible_to(member)) == [company.south]
    assert "Only for: Usine Sud" in head.get(reverse("accounts:members", args=[company.organization.pk])).text
    [_roles, limit] = sorted(readable_changes(AuditEvent.objects.first()), key=lambda change: change.new == "Usine Sud")
    assert (limit.old, limit.new) == ("All establishments", "Usine Sud")
    head.post(company.roles_page(member), choice | {"access": "all"})
    assert list(establishments_visible_to(member)) == [company.north, company.south]


@pytest.mark.parametrize("fault", ["none checked", "checked, but all chosen", "another operator's", "no choice"])
def test_a_doubtful_limit_is_asked_again(company, fault):
    member = company.member(Role.PREPARER, only=[company.north])
    sent = {
        "none checked": {"access": "some"},
        "checked, but all chosen": {"access": "all", "establishments": company.south.pk},
        "another operator's": {"access": "some", "establishments": make_establishment().pk},
        "no choice": {},
    }[fault]
    assert signed_in(company.head).post(company.roles_page(member), {"roles": "preparer"} | sent).context["form"].errors
    assert list(establishments_visible_to(member)) == [company.north]


def test_a_limited_administrator_widens_nobody_s_access(company):
    limited, now = company.member(*EVERY_ROLE, only=[company.south]), timezone.now()
    colleague, organization, operator = (
        company.member(Role.READER, only=[company.south]),
        company.organization,
        company.operator,
    )
    for act in (
        lambda: members.change_roles(limited, organization, limited, EVERY_ROLE, establishments=None, now=now),
        lambda: members.change_roles(
            limited, organization, colleague, EVERY_ROLE, establishments=[company.south.pk], now=now
        ),
        lambda: members.remove_member(limited, organization, company.head, now=now),
        lambda: invitations.invite(limited, organization, "a@example.test", EVERY_ROLE, language="fr", now=now),
        lambda: establishments.add_establishment(limited, operator, {"name": "Usine Est"}),
        lambda: establishments.describe_establishment(limited, company.north, {"name": "Usine Est"}),
        lambda: update_operator(limited, operator, {"name": "Autre"}, now),
        lambda: changes.request_change(
            limited, make_imported_establishment(), operator, None, requested_for=operator, now=now
        ),
        lambda: changes.request_change(
            limited, company.south, make_operator(), date(2020, 1, 1), requested_for=operator, now=now
        ),
    ):
        with pytest.raises(PermissionDenied):
            act()
    establishments.describe_establishment(limited, company.south, {"name": "Usine Est"})


def test_an_operator_keeps_an_administrator_of_all_its_establishments(company):
    head, organization, now = company.head, company.organization, timezone.now()
    company.member(Role.ADMINISTRATOR, only=[company.south])
    with pytest.raises(ValidationError):
        members.change_roles(head, organization, head, EVERY_ROLE, establishments=[company.north.pk], now=now)
    invitations.invite(head, organization, "a@example.test", EVERY_ROLE, language="fr", now=now)
    members.change_roles(
        company.member(Role.ADMINISTRATOR), organization, head, EVERY_ROLE, establishments=[company.north.pk], now=now
    )
    assert Invitation.objects.get().closed_at


def test_the_ministry_replaces_an_administrator_where_only_a_limited_one_is_left(company):
    limited = company.member(Role.ADMINISTRATOR, only=[company.south])
    company.head.memberships.update(ended_at=timezone.now())
    official = make_ministry_member(Role.ADMINISTRATOR)
    recovery.replace_administrator(
        official, company.organization, departed=None, email=limited.email, reason="Left", now=timezone.now()
    )
    assert Invitation.objects.get().establishments is None


def test_a_limited_member_files_for_their_own_establishment(company):
    plant = make_plant(company.south)
    plant.preparer.memberships.update(establishments=[company.south.pk])
    plant.signatory.memberships.update(establishments=[company.south.pk])
    version = plant.file(12000)
    assert signed_in(plant.preparer).get(version.get_absolute_url()).status_code == 200
    with pytest.raises(PermissionDenied):
        drafts.start_declaration(plant.preparer, company.north, "greenhouse_gases", 2016, timezone.now())


@pytest.mark.parametrize(("role", "status"), [(Role.PREPARER, 404), (Role.READER, 403)])
def test_a_token_that_may_write_elsewhere_writes_nothing_here(company, role, status):
    member = company.member(role, only=[company.south] if role == Role.PREPARER else None)
    Membership.objects.create(user=member, organization=make_operator().organization, role=Role.PREPARER)
    declaration, call = make_plant(company.north).draft(100), caller(member)
    draft, source = f"/declarations/{declaration.pk}/draft", declaration.draft.sources.get().identity
    new = {"establishment_id": str(company.north.pk), "regime": "greenhouse_gases", "report_year": 2017}
    assert call("POST", "/declarations", new).status_code == status
    assert call("DELETE", f"{draft}/sources/{source}?revision=0").status_code == status
    assert call("GET", draft).status_code == (200 if role == Role.READER else 404)


def test_mail_about_an_establishment_goes_to_those_who_act_for_it(company, committed, mailoutbox):
    own = company.member(Role.PREPARER, only=[company.north])
    company.member(*EVERY_ROLE, only=[company.south])
    company.member(Role.READER)
    analyst, now = make_ministry_member(), timezone.now()
    for act in (
        lambda: send_reminders(datetime.fromisoformat(f"{now.year}-05-25T12:00-04:00")),
        lambda: issue_notices(analyst, [(company.north.pk, now.year - 2)], now),
        lambda: excuse_lateness(analyst, company.north, 2016, "Flood", now),
        lambda: determine(
            analyst, company.north, 2017, now, co2e=1, reasons="None filed", determined_on=timezone.localdate()
        ),
    ):
        mailoutbox.clear()
        with committed():
            act()
        assert {mail.to[0] for mail in mailoutbox} == {company.head.email, own.email}


def test_a_notice_goes_by_letter_where_nobody_would_be_mailed(company):
    company.head.memberships.update(establishments=[company.south.pk])
    company.member(Role.READER)
    issue_notices(make_ministry_member(), [(company.north.pk, 2017)], timezone.now())
    assert Notice.objects.get().channel == "letter"


def test_a_limit_holds_through_a_change_of_operator(company, committed, mailoutbox):
    plant, buyer = make_plant(company.north), Company()
    kept, passed = plant.file(12000, year=2016), plant.file(12000, year=2017)
    of_north = company.member(*EVERY_ROLE, only=[company.north])
    of_south, of_buyer = (
        company.member(*EVERY_ROLE, only=[company.south]),
        buyer.member(*EVERY_ROLE, only=[buyer.south]),
    )
    # A consultant's limit with the seller says nothing of the buyer.
    Membership.objects.create(
        user=of_north, organization=buyer.organization, role=Role.PREPARER, establishments=[buyer.south.pk]
    )
    with committed():
        changes.record_change(
            make_ministry_member(), company.north, buyer.operator, date(2017, 6, 1), reason="Sold", now=timezone.now()
        )
    assert {mail.to[0] for mail in mailoutbox} == {company.head.email, of_north.email, buyer.head.email}
    assert list(declarations_visible_to(of_north)) == [kept.declaration]
    assert set(versions_visible_to(of_north)) == {kept, passed}
    assert not is_filer(of_north, declarations_visible_to(buyer.head).get())
    standings = caller(of_north)("GET", f"/establishments/{company.north.pk}/standings").json()
    assert [row["report_year"] for row in standings["items"]] == [2016]
    for stranger in (of_south, of_buyer):
        assert not versions_visible_to(stranger)
        assert company.north not in establishments_visible_to(stranger)
    assert "Usine Nord" in signed_in(company.head).get(company.roles_page(of_north)).text


def test_a_merger_leaves_limits_as_they_were(company):
    of_north, of_south = (company.member(Role.READER, only=[each]) for each in (company.north, company.south))
    merge(make_ministry_member(), make_imported_establishment(), company.north, "Same plant", drop_conflicts=False)
    assert [list(establishments_visible_to(each)) for each in (of_north, of_south)] == [
        [company.north],
        [company.south],
    ]
