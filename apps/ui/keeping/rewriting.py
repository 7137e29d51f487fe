"""Preparing a page's forms: each is stamped, gets its kept values back, and the main one gets the language button."""

import re
from secrets import token_urlsafe

from django.http import HttpRequest
from django.utils.encoding import escape_uri_path

from apps.common.text import current_language
from apps.ui.keeping.markup import Form, post_forms, refilled, tag
from apps.ui.keeping.stamp import LANGUAGE_FIELD, STAMP_FIELD, Stamp
from apps.ui.keeping.store import PARAMETER, Kept

MAIN_FORM = "main-form"
_LANGUAGE_BUTTON = '<button form="language-form"'
_DECIMAL_OR_THOUSANDS = re.compile(r"^(\s*[+−-]?[1-9][0-9]{0,2}),([0-9]{3}(?![0-9.,]))")


def prepare_forms(html: str, request: HttpRequest, posted: Stamp | None, kept: Kept | None) -> str:
    forms = list(post_forms(html))
    main = _main_form(forms) if _LANGUAGE_BUTTON in html else None
    page = posted.page if posted else _address(request)
    for form in reversed(forms):
        body, language = form.body, current_language()
        if kept and kept.form == form.key:
            body = refilled(body, kept.values, _with_point if (kept.language, language) == ("fr", "en") else str)
        # A comma typed in English must still be asked about, whatever the page's language is now.
        if (kept.language if kept else request.POST.get(LANGUAGE_FIELD)) == "en":
            language = "en"
        stamp = Stamp(request.user.pk, page, form.key, form.unkept_names(), token_urlsafe(9))
        hidden = {STAMP_FIELD: stamp.signed(), LANGUAGE_FIELD: language}
        body += "".join(tag("input", {"type": "hidden", "name": name, "value": hidden[name]}) for name in hidden)
        attributes = {"id": MAIN_FORM} | form.attributes if form is main else form.attributes
        html = f"{html[: form.start]}{tag('form', attributes)}{body}</form>{html[form.end :]}"
    return html.replace(_LANGUAGE_BUTTON, _language_button(main), 1) if main else html


def _main_form(forms: list[Form]) -> Form | None:
    candidates = [form for form in forms if form.count_entries() and form.default_button() is not None]
    return max(candidates, key=lambda f: (f.attributes.get("id") == MAIN_FORM, f.count_entries()), default=None)


def _language_button(form: Form) -> str:
    """Enter presses a form's first button in the page, so a twin of the form's own goes before the language button."""
    owner = {"form": form.attributes.get("id", MAIN_FORM)}
    own = form.default_button() or {}
    twin = {key: own[key] for key in ("name", "value", "formaction", "formnovalidate", "disabled") if key in own}
    unseen = {"class": "visually-hidden", "tabindex": "-1", "aria-hidden": "true"}
    return f"{tag('button', owner | twin | unseen)}</button>{tag('button', owner).removesuffix('>')}"


def _with_point(number: str) -> str:
    """`1,234` typed in French, spelt so that it means the same in English."""
    return _DECIMAL_OR_THOUSANDS.sub(r"\1.\2", number)


def _address(request: HttpRequest) -> str:
    query = request.GET.copy()
    query.pop(PARAMETER, None)
    return escape_uri_path(request.path) + (f"?{query.urlencode()}" if query else "")
