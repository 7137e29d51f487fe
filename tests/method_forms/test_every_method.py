"""Each method's form is rendered, filled in from blank and saved, and gives the tonnes that its inputs give."""

import re
from collections import Counter

import pytest
from django.template.loader import render_to_string
from django.utils import translation
from lxml import html

from apps.protocols.engine.inputs import Group, Table
from apps.protocols.engine.registry import all_methods
from tests.method_forms.examples import EXAMPLES
from tests.method_forms.filling import Page
from tests.protocols.helpers import close

pytestmark = pytest.mark.exhaustive

METHODS = [method.key for method in all_methods()]


class Person:
    """Types inputs into a page, pressing Update or Add when the control that is needed is not there yet."""

    def __init__(self, page, language):
        self.page, self.language = page, language

    def spelt(self, value):
        text = str(value).lower() if isinstance(value, bool) else str(value)
        return text.replace(".", ",") if self.language == "fr" and re.fullmatch(r"-?\d+\.\d+( .*)?", text) else text

    def reach(self, path):
        if path not in self.page and "update" in self.page.buttons():
            self.page.press("update")
        return path in self.page

    def type(self, path, value):
        control = self.page[path]
        if control.tag != "select" and control.get("type") != "radio":
            self.page[path] = self.spelt(value) if "entry-text" not in control.get("class") else str(value)
            return
        key = str(value).lower() if isinstance(value, bool) else str(value)
        if key not in self.page.options(path) and "update" in self.page.buttons():
            self.page.press("update")
        if key in self.page.options(path):
            self.page[path] = key

    def fill(self, kind, entry, prefix=""):
        for name, field in kind.fields().items():
            if (value := entry.get(name)) is None:
                continue
            if isinstance(field, Group):
                self.fill(field.members, value, f"{prefix}{name}.")
            elif not self.reach(prefix + name):
                continue
            elif isinstance(field, Table):
                self.fill_table(field, value, prefix + name)
            else:
                self.type(prefix + name, value)

    def fill_table(self, table, rows, path):
        if "update" in self.page.buttons():
            self.page.press("update")
        blocks = []
        for index, row in enumerate(rows):
            layout = self.page[path].value
            if layout == "text":
                return self.paste(rows, path)
            if layout == "months":
                names = {name: value for name, value in row.items() if f"{path}.0.{name}" in self.page}
                blocks += [names] * (names not in blocks)
                index = blocks.index(names)
            if not any(name.startswith(f"inputs.{path}.{index}.") for name in self.page.controls):
                self.page.press(f"add:inputs.{path}")
            if self.page[path].value == "text":
                return self.paste(rows, path)
            if layout == "months":
                self.fill(table.row, names, f"{path}.{index}.")
                cells = {name: value for name, value in row.items() if name not in (*names, table.dated_by)}
                self.fill(table.row, cells, f"{path}.{index}.{row[table.dated_by]}.")
            else:
                self.fill(table.row, row, f"{path}.{index}.")
        return None

    def paste(self, rows, path):
        columns = self.page[f"{path}.columns"].value.split("\t")
        lines = ([self.spelt("" if row.get(name) is None else row[name]) for name in columns] for row in rows)
        self.page[f"{path}.lines"] = "\n".join("\t".join(cells) for cells in lines)


def tonnes(result):
    return {**result.gases, "biomass": result.biomass_co2, "memo": result.memo_co2}


def assert_same_tonnes(found, expected):
    assert found.calculated == expected.calculated, [finding.message.en for finding in found.findings]
    assert tonnes(found).keys() == tonnes(expected).keys()
    assert all(close(amount, tonnes(expected)[gas]) for gas, amount in tonnes(found).items())


def varied(method):
    """The first example, and each one that brings an input not seen before."""
    seen = set()
    for year, inputs in EXAMPLES[method]:
        rows = [(name, row) for name, value in inputs.items() if isinstance(value, list) for row in value]
        keys = {*inputs, *((name, column) for name, row in rows for column in row)}
        if keys - seen:
            seen |= keys
            yield year, inputs


@pytest.mark.parametrize("language", ["fr", "en"])
@pytest.mark.parametrize("method", METHODS)
def test_a_form_filled_in_from_blank_gives_the_same_tonnes(method, language):
    assert EXAMPLES[method], f"Add an example of {method} to tests/protocols/examples"
    for year, inputs in varied(method):
        with translation.override(language):
            page = Page(method, year=year)
            Person(page, language).fill(page.kind, inputs)
            saved = page.press()
            assert_same_tonnes(page.result(), Page(method, inputs, year).result())
        with translation.override("en" if language == "fr" else "fr"):
            page.show()
            assert page.press() == saved


@pytest.mark.parametrize("method", [method for method in METHODS if EXAMPLES[method]])
def test_stored_inputs_saved_untouched_give_the_same_tonnes_and_can_be_shown(method):
    for year, inputs in varied(method):
        page = Page(method, inputs, year)
        expected = page.result()
        page.press()
        assert_same_tonnes(page.result(), expected)
        shown = render_to_string("method_forms/_source_result.html", {"source": expected, "show_inputs": True})
        assert not re.search(r"\\[a-z]{3}|_\{", html.fromstring(shown).text_content()), "LaTeX is showing"


@pytest.mark.parametrize("method", METHODS)
def test_every_control_has_one_id_and_a_name_and_every_finding_leads_to_one(method):
    page = Page(method, year=2021)
    page.show_findings()
    ids = Counter(page.html.xpath("//@id"))
    assert max(ids.values()) == 1
    for control in page.controls.values():
        is_named = control.get("aria-label") or control.label is not None or control.getparent().tag == "label"
        assert is_named or control.get("type") == "hidden"
    assert {link[1:] for link in page.html.xpath("//a/@href")} <= ids.keys()
    assert {name for names in page.html.xpath("//@aria-describedby") for name in names.split()} <= ids.keys()
