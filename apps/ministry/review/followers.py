from datetime import datetime
from uuid import UUID

from apps.declarations.models import Declaration
from apps.facilities.record import follows_record
from apps.ministry.review import tasks
from apps.ministry.review.desk.cases import settle_case
from apps.ministry.review.desk.internal import release_files
from apps.ministry.review.models import Case, StaleStanding
from apps.support.accounts.followers import follows_roles
from apps.support.accounts.models import User
from apps.support.background.queue import enqueue


@follows_record
def copies_follow(establishment_ids: list[UUID] | None, declaration_id: UUID | None) -> None:
    """The declaration's case follows at once. For the rest, the worker gets a mark, which costs no wait."""
    if declaration_id:
        settle_case(Declaration.objects.get(pk=declaration_id))
    marked: list[UUID] | list[None] = [None] if establishment_ids is None else establishment_ids
    StaleStanding.objects.bulk_create(StaleStanding(establishment_id=pk) for pk in marked)
    enqueue(tasks.refresh_standings)


@follows_roles
def assignments_follow(actor: User | None, member: User, now: datetime) -> None:
    release_files(actor, Case.objects.filter(assignee=member), now)
