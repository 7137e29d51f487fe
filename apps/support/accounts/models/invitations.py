import uuid

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models

from apps.support.accounts.models.organizations import Organization, Role
from apps.support.accounts.models.people import User


class Invitation(models.Model):
    """Roles offered to whoever reads one mailbox. Only the hash of its token is stored."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organization = models.ForeignKey(Organization, models.PROTECT, related_name="invitations")
    email = models.EmailField()
    language = models.CharField(max_length=2, choices=settings.LANGUAGES)
    roles = ArrayField(models.CharField(max_length=20, choices=Role.choices))
    # As in a membership.
    establishments = ArrayField(models.UUIDField(), null=True, blank=True)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["email"]
        constraints = [
            models.UniqueConstraint(
                fields=["organization", "email"],
                condition=models.Q(closed_at__isnull=True),
                name="one_open_invitation_per_address",
            )
        ]

    def __str__(self) -> str:
        return self.email

    @property
    def role_names(self) -> str:
        return ", ".join(str(Role(role).label) for role in self.roles)
