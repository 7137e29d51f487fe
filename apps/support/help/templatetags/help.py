from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext

register = template.Library()


@register.simple_tag
def label(english: str) -> SafeString:
    """A button or a link, as its page words it. A test fails once no page has that label any more."""
    return format_html("<strong>{}</strong>", gettext(english))
