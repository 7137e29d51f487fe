"""`{% form %}…{% endform %}`, the one way to write a form that is posted. Templates have it without loading it."""

import re
from secrets import token_urlsafe
from typing import Any

from django import template
from django.http import HttpRequest
from django.template.base import FilterExpression, Parser, Token, token_kwargs
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.encoding import escape_uri_path

from apps.common.text import current_language
from apps.support.ui.keeping import store
from apps.support.ui.keeping.fields import FormBeingDrawn, being_drawn
from apps.support.ui.keeping.origin import FormOrigin
from apps.support.ui.typing_language import decimal_mark

register = template.Library()

_VISIBLE_CONTROL = re.compile(r'<(?:select|textarea|input(?! type="hidden"))')


@register.tag
def form(parser: Parser, token: Token) -> template.Node:
    """It takes a route's name and arguments, as `{% url %}` does, then the element's attributes as name=value."""
    words = token.split_contents()[1:]
    route = [parser.compile_filter(word) for word in words if "=" not in word]
    attributes = token_kwargs(words[len(route) :], parser)
    content = parser.parse(["endform"])
    parser.delete_first_token()
    return FormNode(route, attributes, content)


class FormNode(template.Node):
    def __init__(
        self, route: list[FilterExpression], attributes: dict[str, FilterExpression], nodelist: template.NodeList
    ) -> None:
        self.route, self.attributes, self.nodelist = route, attributes, nodelist

    def render(self, context: Any) -> str:
        request = context.request
        attributes = {name: value.resolve(context) for name, value in self.attributes.items()}
        if self.route:
            name, *arguments = (part.resolve(context) for part in self.route)
            attributes["action"] = reverse(name, args=arguments)
        key = _key(request, attributes.get("action", ""))
        drawn = FormBeingDrawn(store.kept_values(request, form=key))
        token = being_drawn.set(drawn)
        try:
            with context.push(kept=dict(drawn.kept.lists()) if drawn.kept else {}):
                content = self.nodelist.render(context)
        finally:
            being_drawn.reset(token)
        if drawn.is_multipart:
            attributes["enctype"] = "multipart/form-data"
        if not hasattr(request, "main_form") and _VISIBLE_CONTROL.search(content):
            request.main_form = attributes["id"] = "main-form"
        origin = FormOrigin(request.user.pk, _page(request), key, sorted(drawn.unkept), token_urlsafe(9))
        if attributes.pop("autosave", None):
            attributes |= {"data-autosave": "kept" if drawn.kept else "on", "autocomplete": "off"}
        if request.method == "POST" and origin.page.partition("?")[0] == escape_uri_path(request.path):
            attributes["data-page"] = origin.page
        # A comma typed in English must still be asked about, whatever the page's language is now.
        language = current_language() if decimal_mark() else "en"
        parts = {"attributes": attributes, "content": content, "origin": origin.signed(), "typed_in": language}
        return render_to_string("ui/post_form.html", parts | {"csrf_token": context["csrf_token"]})


def _key(request: HttpRequest, action: str) -> str:
    """Tells a form from the page's others, and is the same each time that the page is shown."""
    path, seen = action.partition("?")[0], vars(request).setdefault("form_actions", [])
    seen.append(path)
    return f"{path}#{seen.count(path)}"


def _page(request: HttpRequest) -> str:
    """The address that shows the form: a page that answers a POST may be at another."""
    if posted := FormOrigin.of(request):
        return posted.page
    query = request.GET.copy()
    query.pop(store.PARAMETER, None)
    return escape_uri_path(request.path) + (f"?{query.urlencode()}" if query else "")
