from apps.accounts.models.audit import AuditEvent
from apps.accounts.models.organizations import Membership, Organization, Role
from apps.accounts.models.people import User

__all__ = ["AuditEvent", "Membership", "Organization", "Role", "User"]
