from apps.support.accounts.models.audit import AuditEvent
from apps.support.accounts.models.invitations import Invitation
from apps.support.accounts.models.organizations import Membership, Organization, Role
from apps.support.accounts.models.people import User

__all__ = ["AuditEvent", "Invitation", "Membership", "Organization", "Role", "User"]
