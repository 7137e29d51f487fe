"""What a person's leaving would leave undone."""

from django.db.models import F, Q, QuerySet

from apps.common.text import Text
from apps.facilities.models import Establishment
from apps.support.accounts.models import Membership, Organization, Role, User
from apps.support.accounts.roles import administrators_of, members_of
from apps.verification.models import Mandate

NO_SIGNATORY = Text(
    "Nobody else can sign for {establishment}: give the signatory’s role to someone.",
    "Personne d’autre ne peut signer pour « {establishment} » : donnez le rôle de signataire à quelqu’un.",
)
ON_MANDATE = Text("Their place in the verification of {mandate}.", "Sa place dans la vérification de {mandate}.")


def organizations_joined(person: User) -> QuerySet[Organization]:
    """Where they hold a role, or would if their account were open."""
    held = person.memberships.filter(ended_at=None)
    return Organization.objects.filter(pk__in=held.values("organization")).order_by("name", "pk")


def would_be_orphaned(person: User) -> list[Organization]:
    """Those that would have no administrator, and still have members or work to administer."""
    return [
        organization
        for organization in organizations_joined(person)
        if list(administrators_of(organization)) == [person] and _is_in_use(organization, person)
    ]


def duties_to_pass_on(person: User, organization: Organization) -> list[Text]:
    mandates = unfinished_mandates(person).filter(body__organization=organization)
    duties = [ON_MANDATE.format(mandate=mandate) for mandate in mandates]
    return [NO_SIGNATORY.format(establishment=each) for each in _signed_for_alone(person, organization)] + duties


def unfinished_mandates(person: User) -> QuerySet[Mandate]:
    """Those whose report is still to sign, and would name them."""
    named = Q(verifier=person) | Q(members__user=person) | Q(visits__visitor=person) | Q(representative=person)
    named |= Q(representative=None, accepted_by=person)
    return Mandate.objects.filter(named, status__in=Mandate.OPEN).exclude(reports__version=F("version")).distinct()


def _signed_for_alone(person: User, organization: Organization) -> list[Establishment]:
    signatories = list(Membership.objects.active().filter(organization=organization, role=Role.SIGNATORY))
    return [
        establishment
        for establishment in Establishment.objects.filter(operator__organization=organization)
        if {held.user_id for held in signatories if held.covers(establishment.pk)} == {person.pk}
    ]


def _is_in_use(organization: Organization, leaving: User) -> bool:
    return (
        organization.kind in Organization.GOVERNMENT_KINDS
        or members_of(organization).exclude(pk=leaving.pk).exists()
        or Establishment.objects.filter(operator__organization=organization, closed_on=None).exists()
        or Mandate.objects.filter(body__organization=organization, status__in=Mandate.OPEN, reports=None).exists()
    )
