from collections.abc import Callable
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest

from apps.accounts.models import User


def person(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def posted(request: HttpRequest) -> Any:
    """A form's data. Unlike `request.POST or None`, it binds a POST that has no field."""
    return request.POST if request.method == "POST" else None


def succeeds(form: forms.BaseForm, service: Callable[..., object]) -> bool:
    """Call `service` with a valid form's values. Its refusal becomes the form's error."""
    if not form.is_valid():
        return False
    try:
        service(**form.cleaned_data)
    except ValidationError as error:
        form.add_error(None, error)
        return False
    return True
