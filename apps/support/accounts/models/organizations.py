import uuid

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.support.accounts.models.people import User


class Role(models.TextChoices):
    """What a member may do. No role implies another: a person holds each one that they need."""

    ADMINISTRATOR = "administrator", _("Administrator")
    PREPARER = "preparer", _("Preparer")
    SIGNATORY = "signatory", _("Signatory")
    READER = "reader", _("Read-only")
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
    Organization.Kind.OPERATOR: [Role.PREPARER, Role.SIGNATORY, Role.READER],
    Organization.Kind.VERIFICATION_BODY: [Role.VERIFIER],
    Organization.Kind.MINISTRY: [Role.ANALYST],
    Organization.Kind.FEDERAL: [Role.FEDERAL_REVIEWER],
}


class MembershipQuerySet(models.QuerySet["Membership"]):
    def active(self) -> "MembershipQuerySet":
        return self.filter(ended_at__isnull=True, user__is_active=True)

    def covering(self, establishment_id: uuid.UUID) -> "MembershipQuerySet":
        return self.filter(models.Q(establishments=None) | models.Q(establishments__contains=[establishment_id]))

    def mailed(self) -> "MembershipQuerySet":
        """Mail asks for an act or confirms one, so a read-only member gets none."""
        return self.active().exclude(role=Role.READER)


class Membership(models.Model):
    """One role of one person in one organization. An ended membership stays on record."""

    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    organization = models.ForeignKey(Organization, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role.choices)
    # The ids of the only establishments that the role is for. None is the whole organization, now and later.
    # All of a person's current roles in an organization have the same.
    establishments = ArrayField(models.UUIDField(), null=True, blank=True)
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

    def covers(self, establishment_id: uuid.UUID | None) -> bool:
        """None stands for the organization as a whole."""
        return self.establishments is None or establishment_id in self.establishments
