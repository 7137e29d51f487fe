from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.declarations.access import EDITORS, is_filer
from apps.declarations.content import Content
from apps.declarations.models import Declaration, DraftSource
from apps.declarations.own_files import own_files
from apps.signature_requests.selectors import own_requests, requests_on
from apps.support.accounts.models import Role
from apps.support.ui.slots import Link, Panel, fills


@fills("home", order=5)
def waiting_for_you(request: HttpRequest) -> Panel | None:
    files, requests = own_files(request), own_requests(request)
    to_sign, sent_back = [], []
    for declaration in files.declarations:
        if (latest := requests.get(declaration.pk)) is None:
            continue
        roles = EDITORS if latest.sent_by_id == request.user.pk else [Role.PREPARER]
        if latest.is_sent and latest.sent_to_id == request.user.pk:
            to_sign.append((declaration, latest))
        elif latest.is_sent_back and files.files_for(declaration.establishment_id, declaration.year, *roles):
            sent_back.append((declaration, latest))
    context = {"to_sign": to_sign, "sent_back": sent_back}
    return Panel("signature_requests/_home.html", context) if to_sign or sent_back else None


@fills("draft_top")
def on_the_draft(request: HttpRequest, declaration: Declaration, content: Content) -> Panel | None:
    context = _state(request, declaration, content)
    return Panel("signature_requests/_state.html", context) if context["latest"] else None


@fills("draft", order=20)
def sending_link(request: HttpRequest, declaration: Declaration, content: Content) -> Link | None:
    url = reverse("signature_requests:send", args=[declaration.pk])
    return Link(_("Send to a signatory"), url) if is_filer(request.user, declaration, Role.PREPARER) else None


@fills("signing", order=10)
def above_the_signature(request: HttpRequest, declaration: Declaration, content: Content) -> Panel | None:
    context = _state(request, declaration, content) | {"is_signing_page": True}
    if context["latest"]:
        return Panel("signature_requests/_state.html", context)
    return Panel("signature_requests/_send.html", context) if context["may_edit"] and not context["may_sign"] else None


@fills("source_comments")
def on_a_source(request: HttpRequest, source: DraftSource) -> Panel | None:
    answer = next((each for each in requests_on(source.draft.declaration) if each.is_sent_back), None)
    for comment in answer.comments if answer else ():
        if comment["id"] == str(source.identity):
            return Panel("signature_requests/_on_source.html", {"answer": answer, "comment": comment})
    return None


@fills("fuel_sheet")
def on_the_fuel_sheet(request: HttpRequest, declaration: Declaration, content: Content) -> Panel | None:
    context = _state(request, declaration, content)
    return Panel("signature_requests/_on_sheet.html", context) if context["answer"] else None


def _state(request: HttpRequest, declaration: Declaration, content: Content) -> dict[str, Any]:
    requests = requests_on(declaration)
    latest, answer = next(iter(requests), None), next((each for each in requests if each.is_sent_back), None)
    names = {entry.source.id: entry.source.name for entry in content.entries} if answer else {}
    comments = answer.comments if answer else []
    return {
        "declaration": declaration,
        "latest": latest,
        "answer": answer,
        "comments": [
            each | {"name": names.get(each["id"], each["name"]), "exists": each["id"] in names} for each in comments
        ],
        "has_changed": latest is not None and latest.is_sent and latest.sha256 != content.sha256,
        "may_edit": is_filer(request.user, declaration, *EDITORS),
        "may_sign": is_filer(request.user, declaration, Role.SIGNATORY),
        "is_signing_page": False,
    }
