"""What a ministry administrator does with someone else's account."""

from functools import partial
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.support.accounts.acting import attempt, done, person, posted, succeeds
from apps.support.accounts.models import User
from apps.support.accounts.selectors import people_visible_to
from apps.support.privacy.duties import duties_to_pass_on, organizations_joined, would_be_orphaned
from apps.support.privacy.forms import AnonymizingForm, ReopeningForm
from apps.support.privacy.identity import Identity
from apps.support.privacy.mentions import mentions_of
from apps.support.privacy.obstacles import obstacles_among
from apps.support.privacy.services import anonymizing, closing
from apps.support.privacy.services.exporting import export_data
from apps.support.ui.downloads import attachment
from apps.support.ui.forms import ReasonForm


def export(request: HttpRequest, person_id: UUID) -> HttpResponse:
    found, form = _find(request, person_id), ReasonForm(posted(request))
    if data := attempt(form, lambda values: export_data(person(request), found, timezone.now(), **values)):
        return attachment(data, _("personal-information"), "json")
    intro = _("First confirm who is asking, other than by email, and say how in the reason.")
    title = _("Download their personal information")
    return _page(request, "ui/form_page.html", found, form=form, title=title, intro=intro, submit=_("Download"))


def close(request: HttpRequest, person_id: UUID) -> HttpResponse:
    found, form = _find(request, person_id), ReasonForm(posted(request))
    if succeeds(form, partial(closing.close_account, person(request), found, timezone.now())):
        return done(request, _("The account was closed."), _page_of(found))
    duties = [(each, duty) for each in organizations_joined(found) for duty in duties_to_pass_on(found, each)]
    context = {"orphans": would_be_orphaned(found), "duties": duties, "title": _("Close the account")}
    return _page(request, "privacy/close.html", found, form=form, danger=True, **context)


def reopen(request: HttpRequest, person_id: UUID) -> HttpResponse:
    found, form = _find(request, person_id), ReopeningForm(posted(request))
    if succeeds(form, partial(closing.reopen_account, person(request), found, timezone.now())):
        return done(request, _("The account is open again."), _page_of(found))
    title, intro = _("Reopen the account"), ""
    if joined := ", ".join(map(str, organizations_joined(found))):
        intro = _("It had roles in: %(organizations)s. Their administrators will be told.") % {"organizations": joined}
    else:
        del form.fields["with_roles"]
    return _page(request, "ui/form_page.html", found, form=form, title=title, intro=intro, submit=title)


def anonymize(request: HttpRequest, person_id: UUID) -> HttpResponse:
    found, form, now = _find(request, person_id), AnonymizingForm(posted(request)), timezone.now()
    if succeeds(form, lambda reason, confirmed: anonymizing.anonymize(person(request), found, now, reason=reason)):
        return done(request, _("The account was anonymized."), _page_of(found))
    identity = Identity.of(found)
    obstacles = obstacles_among(found, mentions_of(found, identity))
    context = {
        "names": identity.names,
        "retained": [obstacle for obstacle in obstacles if obstacle.retained],
        "to_change": [obstacle for obstacle in obstacles if not obstacle.retained],
        "title": _("Anonymize the account"),
    }
    return _page(request, "privacy/anonymize.html", found, form=form, danger=True, **context)


def _find(request: HttpRequest, person_id: UUID) -> User:
    """One's own account is managed from the account page, which asks for one's password and code."""
    return get_object_or_404(people_visible_to(request.user).exclude(pk=person(request).pk), public_id=person_id)


def _page_of(found: User) -> str:
    return reverse("accounts:person", args=[found.public_id])


def _page(request: HttpRequest, template: str, found: User, **context: object) -> HttpResponse:
    about = {"person": found, "caption": f"{found.name} ({found.email})", "cancel_url": _page_of(found)}
    return render(request, template, about | context)
