"""Filling the editor's forms as a browser would."""

from html import unescape

from django import forms

from tests.editions.factories import start

TITLE = {"title_fr": "Nickel d’essai", "title_en": "Test nickel"}


def named(words, key="label"):
    return {f"{key}_fr": f"{words} (fr)", f"{key}_en": words}


def as_shown(form):
    """What a browser posts if nothing is touched."""
    values = {field.html_name: field.value() for field in form}
    unticked = [field.html_name for field in form if isinstance(field.field, forms.BooleanField) and not field.value()]
    return {name: value for name, value in values.items() if value is not None and name not in unticked}


class Desk:
    def __init__(self, client, user, **changes):
        self.client, self.user, self.stored = client, user, start(user, **changes)

    @property
    def edition(self):
        self.stored.refresh_from_db()
        return self.stored.edition

    def url(self, page):
        return f"/editions/{self.stored.id}/{page}"

    def read(self, page):
        response = self.client.get(self.url(page))
        assert response.status_code == 200, page
        return unescape(response.content.decode())

    def send(self, page, form_name="form", **values):
        form = self.client.get(self.url(page)).context.get(form_name)
        return self.client.post(self.url(page), (as_shown(form) if form else {}) | values)

    def save(self, page, form_name="form", **values):
        response = self.send(page, form_name, **values)
        assert response.status_code == 302, response.context[form_name].errors
        return response

    def errors(self, page, **values):
        before = self.edition
        errors = self.send(page, **values).context["form"].errors
        assert self.edition == before
        return errors

    def write_method(self, formula="Q * 0.5"):
        self.save("new-method/", protocol="qc 18", citation="QC.18.3", **TITLE)
        page = "methods/qc18.test_nickel/"
        self.save(f"{page}inputs/add/?kind=number", symbol="Q", unit="t", **named("Ore"))
        self.save(f"{page}steps/add/", symbol="CO_2", unit="t", emits="CO2", formula=formula)
        return page
