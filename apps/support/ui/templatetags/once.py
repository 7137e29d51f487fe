"""Markup that many pages share, drawn once for each language. Templates have these without loading them."""

from functools import lru_cache
from typing import Any

from crispy_forms.templatetags.crispy_forms_filters import as_crispy_field
from django import forms, template
from django.template.base import FilterExpression, Parser, Token, token_kwargs
from django.utils.safestring import SafeString

from apps.common.text import current_language

register = template.Library()

MOST_KEPT = 2048
_PLAIN_WIDGETS = (forms.CheckboxInput, forms.PasswordInput, forms.Textarea, forms.TextInput)
# Not an `lru_cache`, whose keys would hold on to each field's form and to the rows that it shows.
_blank_fields: dict[tuple[object, ...], SafeString] = {}


@register.tag
def once(parser: Parser, token: Token) -> template.Node:
    """The block sees only the values named, which must be immutable, so what is kept of it is never out of date."""
    words = token.split_contents()[1:]
    values = token_kwargs(words, parser)
    if words:
        raise template.TemplateSyntaxError(f"“once” takes only name=value, not {words[0]}.")
    content = parser.parse(["endonce"])
    parser.delete_first_token()
    return OnceNode(values, content)


class OnceNode(template.Node):
    def __init__(self, values: dict[str, FilterExpression], nodelist: template.NodeList) -> None:
        self.values, self.nodelist = values, nodelist
        # Typed, since a text that is safe equals the same text that is not.
        self.drawn = lru_cache(MOST_KEPT, typed=True)(self._draw)

    def render(self, context: Any) -> str:
        values = [value.resolve(context) for value in self.values.values()]
        language = context.get("LANGUAGE_CODE") or current_language()
        return self.drawn(context.template, context.autoescape, language, *values)

    def _draw(self, page: template.Template, autoescape: bool, language: str, *values: object) -> str:
        context = template.Context(
            dict(zip(self.values, values, strict=True), LANGUAGE_CODE=language), autoescape=autoescape
        )
        with context.render_context.push_state(page), context.bind_template(page):
            return self.nodelist.render(context)


@register.filter
def as_field_once(bound: forms.BoundField) -> SafeString:
    """As `as_crispy_field`. A box that is blank and has no error looks the same to everyone."""
    own, widget, value = bound.field, bound.field.widget, bound.value()
    if value not in (None, "", False) or bound.form.is_bound or type(widget) not in _PLAIN_WIDGETS:
        return as_crispy_field(bound)
    words = map(str, (bound.label, bound.help_text, getattr(own, "unit", ""), value, widget.attrs))
    names = (type(bound.form), type(widget), bound.html_name, bound.auto_id)
    look = (current_language(), *names, *words, own.required, own.disabled)
    if (markup := _blank_fields.get(look)) is None:
        if len(_blank_fields) >= MOST_KEPT:
            _blank_fields.clear()
        markup = _blank_fields[look] = as_crispy_field(bound)
    return markup
