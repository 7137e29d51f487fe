"""The two pages that change a draft: one with a form, and one that only asks."""

from collections.abc import Callable, Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.ministry.review.editions.forms.base import PartForm
from apps.ministry.review.editions.forms.entry import EntryForm
from apps.ministry.review.editions.services import preparing
from apps.ministry.review.editions.views.lookups import Subject
from apps.protocols.editions.shape import EditionError
from apps.support.accounts.acting import done, person, refusal_shown
from apps.support.ui.pages import confirm_page
from apps.support.ui.slots import Link


def saves(request: HttpRequest, subject: Subject, form: PartForm) -> bool:
    """If not, the form says why."""
    assert subject.stored is not None
    if form.is_valid():
        with refusal_shown(form), form.problems_shown():
            preparing.change_edition(person(request), subject.stored, form.edit)
            return True
    return False


def editing(
    request: HttpRequest,
    subject: Subject,
    form: PartForm,
    title: str,
    back: str,
    intro: str = "",
    *,
    trail: Sequence[Link] = (),
    then: Callable[[], HttpResponse] | None = None,
    **context: Any,
) -> HttpResponse:
    """`then` answers once the change is saved, in place of going `back`."""
    if not (subject.is_draft or form.is_bound):
        return redirect(back)
    if isinstance(form, EntryForm) and "preview" in request.POST:
        form.show_without_saving()
    elif saves(request, subject, form):
        return then() if then else done(request, _("The change was saved."), back)
    context |= {"form": form, "title": title, "intro": intro, "cancel_url": back}
    context |= {"caption": trail[-1].label if trail else subject.edition.title, "crumbs": [*subject.crumbs, *trail]}
    return render(request, "editions/form.html" if isinstance(form, EntryForm) else "ui/form_page.html", context)


def asking(
    request: HttpRequest,
    subject: Subject,
    act: Callable[[], None],
    title: str,
    submit: str,
    success: str,
    back: str,
    intro: str = "",
    then: str = "",
) -> HttpResponse:
    if request.method == "POST":
        try:
            with refusal_shown(request):
                act()
                return done(request, success, then or back)
        except EditionError as refusal:
            reasons = " ".join(str(problem.located()) for problem in refusal.problems)
            messages.error(request, _("Nothing was changed, since the edition needs it. %(why)s") % {"why": reasons})
        return redirect(back)
    page: dict[str, Any] = {"title": title, "caption": subject.edition.title, "intro": intro, "crumbs": subject.crumbs}
    return confirm_page(request, **page, submit=submit, danger=True, cancel_url=back)


def asking_to_change(
    request: HttpRequest, subject: Subject, edit: preparing.Edit, title: str, submit: str, back: str, **more: str
) -> HttpResponse:
    def act() -> None:
        assert subject.stored is not None
        preparing.change_edition(person(request), subject.stored, edit)

    return asking(request, subject, act, title, submit, _("The change was saved."), back, **more)
