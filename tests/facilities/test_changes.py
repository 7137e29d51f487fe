from datetime import UTC, date, datetime

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Value

from apps.facilities.identity import identity_of, missing_identity
from apps.facilities.models import Establishment, Status
from apps.facilities.selectors import establishments_visible_to, filed_by, operator_for
from apps.facilities.services.changes import decide_change, record_change, request_change, withdraw_change
from apps.facilities.services.establishments import add_installation, describe_establishment, describe_tenure
from apps.support.accounts.models import AuditEvent, Role
from apps.support.background.models import OutgoingMail
from tests.accounts.factories import make_member
from tests.facilities.factories import make_imported_establishment, make_installation, make_operator

NOW = datetime(2024, 6, 1, 12, tzinfo=UTC)
SALE = date(2020, 12, 31)
YEARS = range(2018, 2025)


def years_of(user, *roles):
    rule = filed_by(user, *roles, establishment="pk")
    return [year for year in YEARS if Establishment.objects.annotate(year=Value(year)).filter(rule).exists()]


@pytest.fixture
def sell(establishment, analyst):
    def sell(operator, day=SALE):
        record_change(analyst, establishment, operator, day, reason="Vente", now=NOW)
        establishment.refresh_from_db()

    return sell


@pytest.fixture
def ask(establishment, buyer, buyer_administrator):
    return lambda day=SALE: request_change(buyer_administrator, establishment, buyer, day, requested_for=buyer, now=NOW)


def test_section_6_1_new_operator_files_for_the_year_of_the_change(
    establishment, administrator, buyer, buyer_administrator, sell
):
    first, passing = establishment.operator, make_operator()
    assert years_of(administrator) == list(YEARS)
    sell(buyer)
    sell(passing, date(2023, 1, 1))
    sell(first, date(2023, 9, 1))
    assert [operator_for(establishment, year) for year in YEARS] == [first, first, buyer, buyer, buyer, first, first]
    assert years_of(administrator) == [2018, 2019, 2023, 2024]
    assert years_of(buyer_administrator) == [2020, 2021, 2022]
    assert years_of(make_member(passing.organization, Role.ADMINISTRATOR)) == []
    assert years_of(administrator, Role.SIGNATORY) == years_of(AnonymousUser()) == []
    assert list(establishments_visible_to(administrator)) == [establishment]
    assert not establishments_visible_to(make_member(make_operator().organization, Role.ADMINISTRATOR))


def test_each_operator_keeps_its_own_people(establishment, administrator, buyer, buyer_administrator, sell):
    make_installation(establishment)
    Establishment.objects.update(closed_on=date(2019, 11, 1))
    establishment.refresh_from_db()
    before = identity_of(establishment, 2019)
    sell(buyer)
    assert "@example.test" not in str(identity_of(establishment, 2020) | {"operator": None})
    describe_establishment(buyer_administrator, establishment, {"name": "Nouveau", "responsible_name": "Relève"})
    add_installation(buyer_administrator, establishment, {"name": "Ajout"})
    establishment.refresh_from_db()
    assert identity_of(establishment, 2019) == before
    assert identity_of(establishment, 2020)["responsible"]["name"] == "Relève"
    assert missing_identity(establishment, 2019) == []
    assert missing_identity(establishment, 2020)

    with pytest.raises(PermissionDenied):
        describe_establishment(administrator, establishment, {"name": "Ancien"})
    with pytest.raises(PermissionDenied):
        describe_tenure(buyer_administrator, establishment.tenures.get(), {"name": "Nouveau"})
    describe_tenure(administrator, establishment.tenures.get(), {"responsible_name": "Archives"})
    assert identity_of(establishment, 2019)["responsible"]["name"] == "Archives"


def test_request_takes_effect_once_on_approval(establishment, administrator, buyer, buyer_administrator, analyst, ask):
    seller = establishment.operator
    change = ask()
    assert {mail.to for mail in OutgoingMail.objects.all()} == {
        administrator.email,
        buyer_administrator.email,
        analyst.email,
    }
    assert years_of(buyer_administrator) == []
    with pytest.raises(ValidationError):
        ask()
    with pytest.raises(PermissionDenied):
        decide_change(administrator, change, approve=True, now=NOW)
    decide_change(analyst, change, approve=True, now=NOW)
    with pytest.raises(ValidationError):
        decide_change(analyst, change, approve=True, now=NOW)
    establishment.refresh_from_db()
    assert establishment.operator == buyer
    assert [(tenure.operator, tenure.ended_on) for tenure in establishment.tenures.all()] == [(seller, SALE)]
    events = AuditEvent.objects.filter(action="operator_change.approved")
    assert {event.organization_id for event in events} == {seller.pk, buyer.pk}
    assert events[0].changes["new_operator"] == [seller.name, buyer.name]


def test_only_a_party_s_administrator_asks_or_withdraws(establishment, administrator, buyer, buyer_administrator, ask):
    preparer = make_member(buyer.organization, Role.PREPARER)
    for user, new_operator in [(preparer, buyer), (buyer_administrator, make_operator())]:
        with pytest.raises(PermissionDenied):
            request_change(user, establishment, new_operator, SALE, requested_for=buyer, now=NOW)
    change = ask()
    with pytest.raises(PermissionDenied):
        withdraw_change(administrator, change, NOW)
    withdraw_change(buyer_administrator, change, NOW)
    assert establishment.operator_changes.get().status == Status.WITHDRAWN


def test_refusal_changes_nothing(buyer_administrator, analyst, ask):
    decide_change(analyst, ask(), approve=False, reason="Acte de vente absent", now=NOW)
    assert years_of(buyer_administrator) == []
    assert OutgoingMail.objects.filter(to=buyer_administrator.email, body__contains="Acte de vente absent").exists()


def test_change_waits_for_its_day_in_quebec(analyst, ask, buyer_administrator):
    change = ask(date(2024, 6, 2))
    with pytest.raises(ValidationError):
        decide_change(analyst, change, approve=True, now=datetime(2024, 6, 2, 3, 59, tzinfo=UTC))
    decide_change(analyst, change, approve=True, now=datetime(2024, 6, 2, 4, 0, tzinfo=UTC))
    assert years_of(buyer_administrator) == [2024]


def test_overtaken_request_cannot_be_approved(analyst, ask, sell):
    change = ask(date(2022, 1, 1))
    sell(make_operator())
    with pytest.raises(ValidationError):
        decide_change(analyst, change, approve=True, now=NOW)


def test_impossible_changes(buyer, sell):
    sell(buyer)
    later = date(2022, 1, 1)
    for operator, day in [
        (buyer, later),
        (make_operator(status=Status.PENDING), later),
        (make_operator(), SALE),
        (make_operator(), None),
    ]:
        with pytest.raises(ValidationError):
            sell(operator, day)


def test_claim_gives_every_year(buyer, buyer_administrator, analyst):
    imported = make_imported_establishment()
    assert operator_for(imported, 2020) is None
    claim = request_change(buyer_administrator, imported, buyer, None, requested_for=buyer, now=NOW)
    decide_change(analyst, claim, approve=True, now=NOW)
    assert years_of(buyer_administrator) == list(YEARS)
    assert not imported.tenures.exists()
