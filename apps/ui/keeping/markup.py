"""Reading and refilling the forms in a rendered page.

Patterns are enough, and much faster than a parser: the markup is our own, and every `<`, `>` and quote in it that came
from a person is escaped.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from html import escape, unescape

Attributes = dict[str, str]

_FORM = re.compile(r"(<form\b[^>]*>)(.*?)</form>", re.DOTALL)
_CONTROL = re.compile(r"<input\b([^>]*)>|<(textarea|select)\b([^>]*)>(.*?)</\2>", re.DOTALL)
_OPTION = re.compile(r"<option\b([^>]*)>")
_BUTTON = re.compile(r"<(button|input)\b([^>]*)>")
_ATTRIBUTE = re.compile(r"""([^\s=/"']+)(?:=(?:"([^"]*)"|'([^']*)'|(\S+)))?""")
_BUTTON_TYPES = {"submit", "button", "reset"}
_UNKEPT_MARKS = ('type="password"', 'type="file"', 'autocomplete="one-time-code"', "data-unkept")


@dataclass(frozen=True)
class Form:
    """`key` tells a form from the page's others, and is the same each time that the page is shown."""

    key: str
    start: int
    end: int
    attributes: Attributes
    body: str

    def count_entries(self) -> int:
        return sum('type="hidden"' not in control[0] for control in _CONTROL.finditer(self.body))

    def unkept_names(self) -> list[str]:
        tags = (control[1] or control[3] or "" for control in _CONTROL.finditer(self.body))
        return [_read(tag).get("name", "") for tag in tags if _is_unkept(tag)]

    def default_button(self) -> Attributes | None:
        for button in _BUTTON.finditer(self.body):
            if button[1] == "button" or 'type="submit"' in button[2]:
                attributes = _read(button[2])
                if attributes.get("type", "submit") == "submit" and "form" not in attributes:
                    return attributes
        return None


def post_forms(html: str) -> Iterator[Form]:
    """The forms of a page's main part, or of a fragment."""
    seen: Counter[str] = Counter()
    for match in _FORM.finditer(html, max(html.find("<main"), 0)):
        attributes = _read(match[1][len("<form") : -1])
        if attributes.get("method", "").lower() == "post":
            name = attributes.get("id") or attributes.get("action", "").partition("?")[0]
            seen[name] += 1
            yield Form(f"{name}#{seen[name]}", match.start(), match.end(), attributes, match[2])


def tag(name: str, attributes: Mapping[str, str]) -> str:
    return f"<{name}" + "".join(f' {key}="{escape(value)}"' for key, value in attributes.items()) + ">"


def refilled(body: str, values: Mapping[str, list[str]], respell_number: Callable[[str], str]) -> str:
    """The same controls, holding `values`.

    Hidden ones too: a revision number must stay the one that the person started from, or a conflict would go unseen.
    """
    waiting = {name: list(given) for name, given in values.items()}

    def refill(control: re.Match[str]) -> str:
        source, element = control[1] or control[3] or "", control[2] or "input"
        attributes = _read(source)
        name, kind = attributes.get("name", ""), attributes.get("type")
        if not name or _is_unkept(source) or "disabled" in attributes or kind in _BUTTON_TYPES:
            return control[0]
        given = values.get(name, [])
        if kind in ("checkbox", "radio"):
            return _marked("input", attributes, "checked", given)
        if element == "select" and (given or "multiple" in attributes):
            options = _OPTION.sub(lambda option: _marked("option", _read(option[1]), "selected", given), control[4])
            return f"<select{source}>{options}</select>"
        if not waiting.get(name):
            return control[0]
        value = waiting[name].pop(0)
        if element == "textarea":
            return f"<textarea{source}>\n{escape(value)}</textarea>"
        is_number = attributes.get("inputmode") == "decimal"
        return tag("input", attributes | {"value": respell_number(value) if is_number else value})

    return _CONTROL.sub(refill, body)


def _marked(element: str, attributes: Attributes, mark: str, given: list[str]) -> str:
    attributes.pop(mark, None)
    return tag(element, attributes | ({mark: ""} if attributes.get("value", "on") in given else {}))


def _is_unkept(source: str) -> bool:
    return any(mark in source for mark in _UNKEPT_MARKS)


def _read(source: str) -> Attributes:
    return {name: unescape("".join(value)) for name, *value in _ATTRIBUTE.findall(source)}
