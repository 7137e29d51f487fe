"""What a person does with their own information. Each act asks again who they are."""

from django.contrib.auth import logout
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.accounts.signing import ReauthenticationForm
from apps.support.privacy.duties import would_be_orphaned
from apps.support.privacy.services.closing import close_account
from apps.support.privacy.services.exporting import export_data
from apps.support.ui.downloads import attachment
from apps.support.ui.pages import form_page


def export(request: HttpRequest) -> HttpResponse:
    user = person(request)
    form = ReauthenticationForm(posted(request), user=user)
    if form.is_valid():
        return attachment(export_data(user, user, timezone.now()), _("personal-information"), "json")
    intro = _(
        "You get one file, in JSON, with your account, your roles, the messages sent to you and each record that "
        "points to you. Declarations belong to their operator: the file lists your part in them, not their content."
    )
    title, back = _("Download your personal information"), reverse("accounts:profile")
    return form_page(request, form, title=title, intro=intro, submit=_("Download"), cancel_url=back)


def close(request: HttpRequest) -> HttpResponse:
    user = person(request)
    orphans = would_be_orphaned(user)
    form = ReauthenticationForm(None if orphans else posted(request), user=user)
    if attempt(form, lambda values: close_account(user, user, timezone.now())):
        logout(request)
        return done(request, _("Your account was closed"), "ui:home")
    context = {"form": form, "orphans": orphans, "person": user, "cancel_url": reverse("accounts:profile")}
    return render(request, "privacy/close.html", context | {"title": _("Close your account"), "danger": True})
