from datetime import datetime

from apps.declarations.access import is_filer
from apps.facilities.selectors import operator_id_for
from apps.signature_requests.models import SignatureRequest
from apps.signature_requests.services import withdraw_from_former_signatory
from apps.support.accounts.followers import follows_roles
from apps.support.accounts.models import Role, User


@follows_roles
def requests_follow(actor: User | None, member: User, now: datetime) -> None:
    addressed = SignatureRequest.objects.filter(sent_to=member, state=SignatureRequest.State.SENT)
    for waiting in addressed.select_related("draft__declaration__establishment"):
        declaration = waiting.draft.declaration
        # A new operator must not hear of the former one's request.
        is_current = waiting.operator_id == operator_id_for(declaration.establishment, declaration.year)
        if is_current and not is_filer(member, declaration, Role.SIGNATORY):
            withdraw_from_former_signatory(actor, waiting)
