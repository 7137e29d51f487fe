"""Submitting a page's form as a browser would, with all that its markup holds."""

from urllib.parse import urlsplit

from lxml import html


def main_form(response):
    return html.fromstring(response.text).get_element_by_id("main-form")


def fields(response):
    return dict(main_form(response).form_values())


def submit(client, page, *, to=None, **typed):
    address = to or urlsplit(page.wsgi_request.get_full_path()).path
    return client.post(address, fields(page) | typed, follow=True)


def switch_language(client, page, language, **typed):
    return submit(client, page, to="/language/", _language=language, **typed)
