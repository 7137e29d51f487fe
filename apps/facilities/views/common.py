from collections.abc import Callable
from typing import Any, cast

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, ValidationError
from django.http import Http404, HttpRequest, QueryDict
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.accounts.roles import is_ministry
from apps.facilities.models import Establishment, Operator
from apps.ui.slots import Link


def user_of(request: HttpRequest) -> User:
    return cast(User, request.user)


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def allow(permitted: bool) -> None:
    """Spares someone a form that the service would refuse."""
    if not permitted:
        raise PermissionDenied


def ministry_only(request: HttpRequest) -> None:
    if not is_ministry(request.user):
        raise Http404


def attempt(form: forms.BaseForm, service: Callable[[dict[str, Any]], Any]) -> Any:
    """Give a valid form's values to a service, and its result (or True) back. Its refusals become the form's errors."""
    if not form.is_valid():
        return None
    try:
        return service(dict(form.cleaned_data)) or True
    except ValidationError as error:
        for field, errors in error.update_error_dict({}).items():
            form.add_error(field if field in form.fields else NON_FIELD_ERRORS, errors)
        return None


def trail(request: HttpRequest, operator: Operator | None, establishment: Establishment | None = None) -> list[Link]:
    links = [Link(_("Home"), "/")]
    if is_ministry(request.user):
        links.append(Link(_("Directory"), reverse("facilities:directory")))
    return links + [Link(each.name, each.get_absolute_url()) for each in (operator, establishment) if each]
