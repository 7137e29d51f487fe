"""Identifiers and contact details, checked for form and kept in one spelling."""

import re
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

SEPARATORS = re.compile(r"[\s.()\-‐‑–]")
CANADIAN_POSTAL_CODE = re.compile(r"([ABCEGHJ-NPRSTVXY][0-9][ABCEGHJ-NPRSTV-Z])([0-9][ABCEGHJ-NPRSTV-Z][0-9])")
ZIP_CODE = re.compile(r"([0-9]{5})([0-9]{4})?")
PHONE = re.compile(r"(\+?[0-9]+)(?:,?(?:#|X|P|POSTE|EXT|EXTENSION)([0-9]{1,6}))?")
NORTH_AMERICAN_NUMBER = re.compile(r"(?:\+?1)?([2-9][0-9]{2})([2-9][0-9]{2})([0-9]{4})")
INTERNATIONAL_NUMBER = re.compile(r"\+[2-9][0-9]{6,14}")


class NormalizedField(models.CharField):
    def __init__(self, *args: Any, **options: Any) -> None:
        options.setdefault("max_length", 40)
        super().__init__(*args, **options)

    def clean(self, value: Any, model_instance: models.Model | None) -> str:
        typed = super().clean(value, model_instance)
        return self.normalize(SEPARATORS.sub("", typed).upper()) if typed else ""

    def normalize(self, compact: str) -> str:
        """The usual spelling of a value given in capitals without separators, or a ValidationError."""
        raise NotImplementedError


class NeqField(NormalizedField):
    def normalize(self, compact: str) -> str:
        if not re.fullmatch(r"[0-9]{10}", compact):
            raise ValidationError(_("Enter the 10 digits of the Québec enterprise number (NEQ)."))
        return compact


class NpriField(NormalizedField):
    def normalize(self, compact: str) -> str:
        if not re.fullmatch(r"[0-9]{1,10}", compact) or not int(compact):
            raise ValidationError(_("Enter the NPRI number in digits only, 10 at most."))
        return str(int(compact))


class NaicsField(NormalizedField):
    def normalize(self, compact: str) -> str:
        if not re.fullmatch(r"[1-9][0-9]{5}", compact):
            raise ValidationError(_("Enter the 6 digits of the NAICS code, such as 327310."))
        return compact


class PostalCodeField(NormalizedField):
    """Canadian, or American since an importer's office can be there."""

    def normalize(self, compact: str) -> str:
        if found := CANADIAN_POSTAL_CODE.fullmatch(compact):
            return " ".join(found.groups())
        if found := ZIP_CODE.fullmatch(compact):
            return "-".join(filter(None, found.groups()))
        raise ValidationError(_("Enter a postal code in the form G1A 1A1."))


class PhoneField(NormalizedField):
    def normalize(self, compact: str) -> str:
        if found := PHONE.fullmatch(compact):
            number, extension = found[1], f" #{found[2]}" if found[2] else ""
            if parts := NORTH_AMERICAN_NUMBER.fullmatch(number):
                return f"{parts[1]} {parts[2]}-{parts[3]}{extension}"
            if INTERNATIONAL_NUMBER.fullmatch(number):
                return number + extension
        raise ValidationError(_("Enter a number with its area code, such as 418 555-0100 or 418 555-0100 ext. 12."))
