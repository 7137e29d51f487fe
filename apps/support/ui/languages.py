from django.utils import translation
from django_stubs_ext import StrOrPromise

from apps.common.text import Text


def in_both_languages(message: StrOrPromise | Text) -> Text:
    """Fix a lazy translation's words, to store them."""
    with translation.override("en"):
        english = str(message)
    with translation.override("fr"):
        french = str(message)
    return Text(english, french)
