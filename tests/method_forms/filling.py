"""A browser without JavaScript, and a person who fills in what it shows."""

import json
from urllib.parse import urlencode

from django.http import QueryDict
from lxml import html

from apps.protocols.engine.registry import find_method
from apps.protocols.engine.sources import calculate_source
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from apps.support.method_forms.forms import InputsForm


class Page:
    """A source's page, whose view stores `values()` at each submission and shows the form again."""

    def __init__(self, method, initial=None, year=2016, *, edition=None, importable=False):
        self.method, self.year, self.importable = method, year, importable
        self.kind = find_method(method).inputs if isinstance(method, str) else method
        self.edition = edition or QUEBEC_EDITIONS.for_year(year)
        self.stored = initial or {}
        self.show()

    def form(self, **options):
        return InputsForm(
            self.kind, self.edition, self.year, initial=self.stored, importable=self.importable, **options
        )

    def result(self):
        return calculate_source(self.method, self.stored, self.edition, self.year)

    def show(self, **options):
        form = self.form(**options)
        self.findings = form.findings
        self.html = html.fromstring(f"<form>{form.summary}{form}</form>")
        self.controls = {control.name: control for control in self.html.inputs}

    def show_findings(self):
        self.show(findings=self.result().findings)

    def __contains__(self, path):
        return f"inputs.{path}" in self.controls

    def __getitem__(self, path):
        return self.controls[f"inputs.{path}"]

    def __setitem__(self, path, text):
        control = self[path]
        if control.get("type") == "checkbox":
            control.checked = text == "true"
        elif control.get("type") == "radio":
            for radio in self.html.xpath("//input[@name=$name]", name=control.name):
                radio.checked = radio.get("value") == text
        else:
            control.value = text

    def options(self, path):
        return self.html.xpath("//*[@name=$name]/descendant-or-self::*/@value", name=f"inputs.{path}")

    def text(self, element_id):
        return " ".join(self.html.get_element_by_id(element_id).text_content().split())

    def buttons(self):
        return [button.get("value") for button in self.html.iter("button")]

    def data(self, button=None):
        assert button in self.buttons()
        # lxml leaves out a text box that has no value attribute, which a browser sends as blank.
        blanks = dict.fromkeys(self.html.xpath("//input[@type='text' or @type='date']/@name"), "")
        sent = [(name, value.replace("\n", "\r\n")) for name, value in (blanks | dict(self.html.form_values())).items()]
        return QueryDict(urlencode([*sent, *([("_inputs_action", button)] if button else [])]))

    def press(self, button=None):
        form = self.form(data=self.data(button))
        self.action, self.stored = form.action, json.loads(json.dumps(form.values()))
        self.show()
        return self.stored
