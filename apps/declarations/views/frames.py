"""The caption, breadcrumbs and way back that the small pages under a declaration share."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from apps.declarations.models import Declaration, DraftSource
from apps.support.ui.pages import form_page
from apps.support.ui.slots import Link


def crumbs_of(subject: Declaration | DraftSource) -> list[Link]:
    if isinstance(subject, DraftSource):
        return [*crumbs_of(subject.draft.declaration), Link(subject.name, subject.get_absolute_url())]
    return [Link(_("Home"), "/"), Link(subject.title, subject.get_absolute_url())]


def page_under(
    request: HttpRequest, subject: Declaration | DraftSource, form: forms.Form | None = None, **words: Any
) -> HttpResponse:
    crumbs = crumbs_of(subject)
    return form_page(request, form, caption=subject, cancel_url=crumbs[-1].url, crumbs=crumbs, **words)
