"""What views share when someone acts: who it is, what was sent, and how a refusal or a success is shown."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from django import forms
from django.contrib import messages
from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect

from apps.common.errors import RefusedError
from apps.support.accounts.models import User
from apps.support.storage.errors import StorageError


class HasPage(Protocol):
    def get_absolute_url(self) -> str: ...


def person(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def posted(request: HttpRequest) -> QueryDict | None:
    """A form's data. Unlike `request.POST or None`, it binds a POST that has no field."""
    return request.POST if request.method == "POST" else None


@contextmanager
def refusal_shown(place: forms.BaseForm | HttpRequest) -> Iterator[None]:
    """Says why an act was refused: in its form, which keeps what was typed, or else on the next page."""
    try:
        yield
    except (RefusedError, StorageError) as refusal:
        if isinstance(place, HttpRequest):
            messages.error(place, str(refusal))
        else:
            place.add_error(None, str(refusal))


def attempt(form: forms.BaseForm, service: Callable[[dict[str, Any]], Any]) -> Any:
    """Give a valid form's values to a service, and its result (or True) back. Its refusals become the form's errors."""
    if form.is_valid():
        try:
            with refusal_shown(form):
                return service(dict(form.cleaned_data)) or True
        except ValidationError as error:
            for field, errors in error.update_error_dict({}).items():
                form.add_error(field if field in form.fields else NON_FIELD_ERRORS, errors)
    return None


def succeeds(form: forms.BaseForm, service: Callable[..., object]) -> bool:
    """`attempt`, for a service that takes the form's values as keyword arguments."""
    return bool(attempt(form, lambda values: service(**values)))


def done(request: HttpRequest, message: str, to: str | HasPage, *arguments: Any) -> HttpResponse:
    """Say so on the next page. `to` is an address, a route with its `arguments`, or a row that has a page."""
    messages.success(request, message)
    return redirect(to, *arguments)
