from functools import partial

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.support.accounts.acting import done, person, posted, succeeds
from apps.support.accounts.models import Role
from apps.support.accounts.roles import is_ministry
from apps.support.privacy.forms import NoticeForm
from apps.support.privacy.models import Notice
from apps.support.privacy.services.publishing import publish_notice
from apps.support.privacy.services.purging import KEPT_FOR
from apps.support.ui.pages import form_page


@login_not_required
def show(request: HttpRequest) -> HttpResponse:
    context = {
        "notice": Notice.objects.first(),
        "may_edit": is_ministry(request.user, Role.ADMINISTRATOR),
        "days_kept": KEPT_FOR.days,
    }
    return render(request, "privacy/notice.html", context)


def edit(request: HttpRequest) -> HttpResponse:
    if not is_ministry(request.user, Role.ADMINISTRATOR):
        raise PermissionDenied
    form, url = NoticeForm(posted(request), instance=Notice.objects.first()), reverse("privacy:notice")
    if succeeds(form, partial(publish_notice, person(request), timezone.now())):
        return done(request, _("The privacy notice is published."), url)
    intro = _(
        "Say on whose behalf and why personal information is collected, who can read it, what people’s rights are "
        "and whom to ask. Have your privacy officer approve the words: the service does not check them."
    )
    return form_page(
        request, form, title=_("Write the privacy notice"), intro=intro, submit=_("Publish"), cancel_url=url
    )
