"""`{% once name=value %}…{% endonce %}`: markup that many pages share. Templates have it without loading it."""

from functools import lru_cache
from typing import Any

from django import template
from django.template.base import FilterExpression, Parser, Token, token_kwargs

from apps.common.text import current_language

register = template.Library()

MOST_KEPT = 2048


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
        return self.drawn(context.template, context.autoescape, current_language(), *values)

    def _draw(self, page: template.Template, autoescape: bool, language: str, *values: object) -> str:
        context = template.Context(dict(zip(self.values, values, strict=True)), autoescape=autoescape)
        with context.render_context.push_state(page), context.bind_template(page):
            return self.nodelist.render(context)
