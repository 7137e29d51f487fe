"""Using the import pages as a browser without JavaScript would."""

import lxml.html
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests.declarations.factories import content_of


def start_url(source, table="periods"):
    return reverse("imports:start", args=[source.draft_id, source.identity, table])


def upload(client, source, content, table="periods", name="data.csv"):
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    return client.post(start_url(source, table), {"file": file}, follow=True)


def main_of(page):
    return lxml.html.fromstring(page.text).find(".//main")


def words_of(element):
    return " ".join(element.text_content().split())


def texts(page, path):
    return [words_of(element) for element in main_of(page).xpath(path)]


def questions(page):
    return texts(page, ".//section[@class='import-question']/h3")


def buttons(page):
    return texts(page, ".//button")


def grid(page):
    return [[*map(words_of, row)] for row in main_of(page).xpath(".//table[@class='import-grid']//tr")]


def press(client, page, label, **values):
    """The first button that says `label`, or else begins with it. `values` replace those that its form shows."""
    found = main_of(page).xpath(".//button")
    matching = [each for each in found if words_of(each) == label] or [
        each for each in found if words_of(each).startswith(label)
    ]
    assert matching, f"No “{label}” among {buttons(page)}, for {questions(page)}"
    form = next(matching[0].iterancestors("form"))
    data = {name: value or "" for name, value in form.fields.items() if name != "_stamp"} | values
    if name := matching[0].get("name"):
        data[name] = matching[0].get("value")
    return client.post(form.action or page.request["PATH_INFO"], data, follow=True)


def follow(client, page, label):
    address = next(link.get("href") for link in main_of(page).xpath(".//a") if words_of(link) == label)
    return client.get(page.request["PATH_INFO"] + address if address.startswith("?") else address, follow=True)


def force_confirm(client, page):
    """As if the page had offered it."""
    upload = page.context["upload"]
    return client.post(reverse("imports:confirm", args=[upload.pk]), {"basis": upload.basis}, follow=True)


def result_of(source):
    return content_of(source.draft.declaration).entry(source.identity).result
