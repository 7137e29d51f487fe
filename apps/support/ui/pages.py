"""Pages for views that need no template of their own."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django_stubs_ext import StrOrPromise

from apps.support.ui.slots import Link


def form_page(
    request: HttpRequest,
    form: forms.BaseForm | None,
    *,
    title: StrOrPromise,
    submit: StrOrPromise = "",
    caption: object = "",
    intro: StrOrPromise = "",
    cancel_url: str = "",
    crumbs: Sequence[Link] = (),
    danger: bool = False,
) -> HttpResponse:
    context = {"form": form, "title": title, "submit": submit, "caption": caption, "intro": intro, "danger": danger}
    return render(request, "ui/form_page.html", context | {"cancel_url": cancel_url, "crumbs": crumbs})


def confirm_page(request: HttpRequest, *, form: forms.BaseForm | None = None, **options: Any) -> HttpResponse:
    """Ask before acting. It takes `form_page`'s options, and a `ReasonForm` where the act needs a reason."""
    return form_page(request, form, **options)
