from apps.accounts.models.audit import AuditEvent
from apps.accounts.models.invitations import Invitation
from apps.accounts.models.organizations import Membership, Organization, Role
from apps.accounts.models.people import User

__all__ = ["AuditEvent", "Invitation", "Membership", "Organization", "Role", "User"]
