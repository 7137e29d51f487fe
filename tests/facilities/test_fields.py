import pytest
from django.core.exceptions import ValidationError

from apps.facilities.fields import NaicsField, NeqField, NpriField, PhoneField, PostalCodeField


@pytest.mark.parametrize(
    ("field", "typed", "kept"),
    [
        (NeqField, "1143 000-001", "1143000001"),
        (NpriField, "0000000983", "983"),
        (NaicsField, "327 310", "327310"),
        (PostalCodeField, "g1r5v7", "G1R 5V7"),
        (PostalCodeField, "G1R\u00a05V7", "G1R 5V7"),
        (PostalCodeField, "05401 1234", "05401-1234"),
        (PhoneField, "(418) 555.0100", "418 555-0100"),
        (PhoneField, "+1 418 555-0100, poste 12", "418 555-0100 #12"),
        (PhoneField, "1-418-555-0100 ext. 12", "418 555-0100 #12"),
        (PhoneField, "+33 1 99 00 00 00", "+33199000000"),
    ],
)
def test_one_spelling_is_kept(field, typed, kept):
    assert field().clean(typed, None) == kept
    assert field().clean(kept, None) == kept


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        (NeqField, "114300000"),
        (NeqField, "１１４３０００００１"),
        (NpriField, "0"),
        (NpriField, "G10001"),
        (NaicsField, "32731"),
        (PostalCodeField, "D1R 5V7"),
        (PostalCodeField, "G1R 5O7"),
        (PhoneField, "555-0100"),
        (PhoneField, "+1 418 555-010"),
        (PhoneField, "--"),
    ],
)
def test_wrong_form_is_refused(field, typed):
    with pytest.raises(ValidationError):
        field().clean(typed, None)
