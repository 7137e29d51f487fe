"""What a person may see."""

from datetime import datetime, timedelta

from django.core.cache import cache
from django.db.models import Prefetch, Q, QuerySet

from apps.support.accounts.models import AuditEvent, Membership, Organization, Role, User
from apps.support.accounts.roles import Visitor, is_ministry, organizations_of


def organizations_visible_to(user: Visitor) -> QuerySet[Organization]:
    """All of them for the ministry, and for others their own."""
    return Organization.objects.all() if is_ministry(user) else organizations_of(user)


def people_visible_to(user: Visitor, words: str = "") -> QuerySet[User]:
    if not is_ministry(user, Role.ADMINISTRATOR):
        return User.objects.none()
    members = Membership.objects.active().filter(organization__name__icontains=words).values("user")
    found = User.objects.filter(Q(name__icontains=words) | Q(email__icontains=words) | Q(pk__in=members))
    return with_roles(found.order_by("name", "pk"))


def with_roles(people: QuerySet[User], organization: Organization | None = None) -> QuerySet[User]:
    """Each person gets `held`: their current memberships, in one organization or in all."""
    held = current_memberships().filter(organization=organization) if organization else current_memberships()
    return people.prefetch_related(Prefetch("memberships", held, to_attr="held"))


def current_memberships() -> QuerySet[Membership]:
    return (
        Membership.objects.active()
        .select_related("organization")
        .order_by("organization__name", "organization", "role")
    )


def events() -> QuerySet[AuditEvent]:
    return AuditEvent.objects.select_related("actor", "organization")


def count_for_ministry(now: datetime) -> int:
    """The trail only grows, at its end. So the part that is over an hour old is counted once an hour."""
    shown = AuditEvent.objects.filter(for_ministry=True)
    settled = now.replace(minute=0, second=0, microsecond=0) - timedelta(hours=1)
    earlier = cache.get_or_set(f"audit-count:{settled.isoformat()}", shown.filter(at__lt=settled).count, 3600)
    return (earlier or 0) + shown.filter(at__gte=settled).count()
