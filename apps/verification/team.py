"""Who verifies and who reviews (section 6.9, paragraph 1), and what each declares (section 6.10)."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet

from apps.common.text import Text
from apps.declarations.content import content_of_version
from apps.protocols.engine.edition import Edition
from apps.support.accounts.models import Membership, Role
from apps.support.accounts.roles import Visitor
from apps.support.database.compiled import compiled_together
from apps.verification.models import Mandate, Member, Review

SERVICE = Text(
    "In the {services} years before the report year, neither I nor a subcontractor {what} for the emitter.",
    "Au cours des {services} années précédant l’année de déclaration, ni moi ni un sous-traitant n’avons, pour "
    "l’émetteur, {what}.",
)
SERVICES = {
    "data_system": Text(
        "built or kept an emissions data system", "conçu ou tenu un système de données sur les émissions"
    ),
    "emission_factors": Text("developed emission factors", "élaboré des facteurs d’émission"),
    "reduction_advice": Text("advised on reductions", "donné des conseils sur la réduction des émissions"),
}
TIES = {
    "employment": Text(
        "I was not the emitter’s employee in the {employment} years before the report year.",
        "Je n’ai pas été à l’emploi de l’émetteur au cours des {employment} années précédant l’année de déclaration.",
    ),
    "personal_interest": Text(
        "Neither I nor my immediate family has a personal interest with the emitter or its officers.",
        "Ni moi ni ma famille immédiate n’avons d’intérêt personnel auprès de l’émetteur ou de ses dirigeants.",
    ),
}
ANY_OTHER = Text(
    "I am in none of the other conflicts of interest that section 6.10 names.",
    "Je ne suis dans aucune des autres situations de conflit d’intérêts que prévoit l’article 6.10.",
)


@dataclass(frozen=True)
class Roster:
    """`members` start with the lead. `to_declare` are those, still in the body, whose declaration is awaited."""

    members: list[Member]
    reviewer: Member | None
    needs_review: bool
    to_declare: list[Member]

    def is_reviewer(self, user: Visitor) -> bool:
        return self.reviewer is not None and self.reviewer.user == user


def names_the_team(edition: Edition) -> bool:
    return edition.applies("verification_team")


def points_to_declare(mandate: Mandate) -> list[Text]:
    """None under an edition that has no section 6.10."""
    edition = content_of_version(mandate.version).edition
    if not (conflicts := edition.listed("conflicts_of_interest")):
        return []
    years = {name: edition.parameter(f"verifier_{name}_years") for name in ("employment", "services")}
    points = [words.format(**years) for key, words in TIES.items() if key in conflicts]
    if services := [words for key, words in SERVICES.items() if key in conflicts]:
        last = Text(" or ", " ou ")
        listed = Text.join([Text.join(services[:-1]), last, services[-1]], "") if services[1:] else services[0]
        points.append(SERVICE.format(what=listed, **years))
    return [*points, ANY_OTHER]


def roster_of(mandate: Mandate) -> Roster:
    """Someone who left the body counts only if they had worked on the file, or lead it."""
    verifiers, named = _verifiers_and_members(mandate.body_id, mandate.pk)
    listed = [
        each for each in named if each.user_id in verifiers or each.has_worked or each.user_id == mandate.verifier_id
    ]
    for each in listed:
        each.mandate = mandate
    reviewer = next((each for each in listed if each.is_reviewer), None)
    members = sorted((each for each in listed if not each.is_reviewer), key=lambda each: each.user != mandate.verifier)
    waited_for = [each for each in listed if each.user_id in verifiers and not each.has_declared]
    return Roster(
        members=members,
        reviewer=reviewer,
        needs_review=reviewer is not None or names_the_team(content_of_version(mandate.version).edition),
        to_declare=waited_for if points_to_declare(mandate) else [],
    )


@compiled_together
def _verifiers_and_members(body_id: UUID, mandate_id: UUID) -> list[QuerySet[Any, Any]]:
    verifiers = Membership.objects.active().filter(organization=body_id, role=Role.VERIFIER)
    return [verifiers.values_list("user", flat=True), Member.objects.filter(mandate=mandate_id).select_related("user")]


def must_declare(user: Visitor, mandate: Mandate) -> bool:
    declared = mandate.members.filter(user=user.pk, declared_for=mandate.operator_id)
    return bool(points_to_declare(mandate)) and not declared.exists()


def approval_of(mandate: Mandate, sha256: str) -> Review | None:
    """Of that very content, which names its reviewer. Sending a report back voids every earlier approval."""
    last = mandate.reviews.filter(Q(sha256=sha256) | Q(approved=False)).select_related("reviewer").first()
    return last if last and last.approved else None


def is_signed(mandate: Mandate, sha256: str) -> bool:
    """A report that a later one replaced can be reviewed and signed again."""
    return mandate.reports.values_list("document", flat=True).first() == sha256
