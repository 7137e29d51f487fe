"""allauth's forms, in this service's words."""

from django import forms, template
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.support.accounts.signing import CODE_HELP

register = template.Library()

PASSWORD_HELP = _("At least 12 characters. A few unrelated words make a good password.")


@register.filter
def reworded(form: forms.BaseForm, code_help: StrOrPromise = CODE_HELP) -> forms.BaseForm:
    labels = {
        "login": _("Email address"),
        "email": _("Email address"),
        "password": _("Password"),
        "oldpassword": _("Current password"),
        "password1": _("Password") if "name" in form.fields else _("New password"),
        "password2": _("Confirm the password"),
        "code": _("Security code"),
    }
    hints = {"password1": PASSWORD_HELP, "code": code_help}
    for field in form:
        field.field.widget.attrs.pop("placeholder", None)
        if field.name in labels:
            field.label, field.help_text = labels[field.name], hints.get(field.name, "")
        if field.name == "code":
            field.field.widget.attrs["inputmode"] = "numeric"
    return form
