"""A person's own tokens."""

from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters, sensitive_variables

from apps.support.accounts.acting import done, person, posted
from apps.support.ui.pages import confirm_page, form_page
from apps.support.ui.paging import page_of
from apps.support.ui.slots import Link
from apps.transfer.api import tokens
from apps.transfer.api.forms import TokenForm


def token_list(request: HttpRequest) -> HttpResponse:
    user, now = person(request), timezone.now()
    page = page_of(request, user.api_tokens.all())
    context = {"page": page, "rows": [(token, token.is_live(now)) for token in page]}
    return render(request, "api/tokens.html", context | {"may_create": bool(tokens.scopes_open_to(user))})


@never_cache
@sensitive_post_parameters()
@sensitive_variables()
def new_token(request: HttpRequest) -> HttpResponse:
    user = person(request)
    if not tokens.scopes_open_to(user):
        raise PermissionDenied
    form = TokenForm(posted(request), user=user)
    if form.is_valid():
        name, scopes, days = (form.cleaned_data[key] for key in ("name", "scopes", "days"))
        token, secret = tokens.create_token(user, name, scopes, days, timezone.now())
        return render(request, "api/token_created.html", {"token": token, "secret": secret})
    return form_page(
        request,
        form,
        title=_("Create a token"),
        submit=_("Create the token"),
        intro=_("Whoever holds the token acts in your name, within your roles. It can never sign."),
        cancel_url=reverse("api:tokens"),
        crumbs=_crumbs(),
    )


def revoke_token(request: HttpRequest, token_id: UUID) -> HttpResponse:
    token = get_object_or_404(person(request).api_tokens, pk=token_id)
    if request.method == "POST":
        tokens.revoke_token(person(request), token, timezone.now())
        return done(request, _("The token is revoked."), reverse("api:tokens"))
    return confirm_page(
        request,
        title=_("Revoke this token?"),
        caption=token,
        intro=_("Programs that use it will stop working at once."),
        submit=_("Revoke"),
        danger=True,
        cancel_url=reverse("api:tokens"),
        crumbs=_crumbs(),
    )


def _crumbs() -> list[Link]:
    return [Link(_("Your account"), reverse("accounts:profile")), Link(_("API tokens"), reverse("api:tokens"))]
