"""Reading requests. Only those of the operator that now files for the year are ever given."""

from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest

from apps.declarations.access import filers_of
from apps.declarations.models import Declaration
from apps.declarations.own_files import own_files
from apps.facilities.selectors import operator_id_for
from apps.signature_requests.models import SignatureRequest
from apps.support.accounts.models import Role, User
from apps.support.database.compiled import compiled


def requests_on(declaration: Declaration) -> list[SignatureRequest]:
    """Latest first, without those withdrawn. The caller has checked that the user files for it."""
    found = _requests([declaration.pk])
    operator_id = operator_id_for(declaration.establishment, declaration.year) if found else None
    return [request for request in found if request.operator_id == operator_id]


def unanswered_on(declaration: Declaration) -> SignatureRequest | None:
    return next((request for request in requests_on(declaration) if request.is_sent), None)


def other_signatories(user: User, declaration: Declaration) -> QuerySet[User]:
    return filers_of(declaration, Role.SIGNATORY).exclude(pk=user.pk)


def own_requests(request: HttpRequest) -> dict[UUID, SignatureRequest]:
    """The latest on each of the user's drafts, by declaration id. Like `own_files`, it is read once a request."""
    if "own_signature_requests" not in vars(request):
        files = own_files(request)
        operators = {
            declaration.pk: files.operator_id_for(declaration.establishment_id, declaration.year)
            for declaration in files.declarations
            if declaration.has_draft
        }
        found = _requests(list(operators)) if operators else []
        latest = {each.draft_id: each for each in reversed(found) if each.operator_id == operators[each.draft_id]}
        vars(request)["own_signature_requests"] = latest
    requests: dict[UUID, SignatureRequest] = vars(request)["own_signature_requests"]
    return requests


@compiled
def _requests(draft_ids: list[UUID]) -> QuerySet[SignatureRequest]:
    found = SignatureRequest.objects.filter(draft__in=draft_ids).exclude(state=SignatureRequest.State.WITHDRAWN)
    return found.select_related("sent_by", "sent_to", "sent_back_by")
