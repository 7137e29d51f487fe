import uuid

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.support.accounts.models.people import User


class Role(models.TextChoices):
    """What a member may do. No role implies another: a person holds each one that they need."""

    ADMINISTRATOR = "administrator", _("Administrator")
    PREPARER = "preparer", _("Preparer")
    SIGNATORY = "signatory", _("Signatory")
    VERIFIER = "verifier", _("Verifier")
    ANALYST = "analyst", _("Analyst")
    FEDERAL_REVIEWER = "federal_reviewer", _("Federal reviewer")


class Organization(models.Model):
    """Anything that has members."""

    class Kind(models.TextChoices):
        OPERATOR = "operator", _("Operator")
        VERIFICATION_BODY = "verification_body", _("Verification body")
        MINISTRY = "ministry", _("Ministry")
        FEDERAL = "federal", _("Federal department")

    GOVERNMENT_KINDS = (Kind.MINISTRY, Kind.FEDERAL)

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=20, choices=Kind.choices)
    name = models.CharField(_("name"), max_length=300)

    def __str__(self) -> str:
        return self.name

    @property
    def roles(self) -> list[Role]:
        return [Role.ADMINISTRATOR, *WORKING_ROLES[self.kind]]


WORKING_ROLES: dict[str, list[Role]] = {
    Organization.Kind.OPERATOR: [Role.PREPARER, Role.SIGNATORY],
    Organization.Kind.VERIFICATION_BODY: [Role.VERIFIER],
    Organization.Kind.MINISTRY: [Role.ANALYST],
    Organization.Kind.FEDERAL: [Role.FEDERAL_REVIEWER],
}


class MembershipQuerySet(models.QuerySet["Membership"]):
    def active(self) -> "MembershipQuerySet":
        return self.filter(ended_at__isnull=True, user__is_active=True)


class Membership(models.Model):
    """One role of one person in one organization. An ended membership stays on record."""

    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    organization = models.ForeignKey(Organization, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role.choices)
    started_at = models.DateTimeField(default=timezone.now)
    ended_at = models.DateTimeField(null=True, blank=True)

    objects = MembershipQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["user", "organization", "role"],
                condition=models.Q(ended_at__isnull=True),
                name="role_held_once",
            )
        ]
