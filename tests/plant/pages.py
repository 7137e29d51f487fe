"""Using the equipment page and the fuel sheet as a browser without JavaScript does."""

from django.urls import reverse
from lxml import html


def url(name, declaration):
    return reverse(f"plant:{name}", args=[declaration.pk])


def tree(response):
    return html.fromstring(response.content.decode())


def words(response, element="content"):
    return " ".join(tree(response).get_element_by_id(element).text_content().split())


def tick(client, declaration, **answers):
    """`natural_gas={"record": "bills"}` ticks that entry and answers its question."""
    data = {}
    for key, questions in answers.items():
        data |= {key: "on", f"{key}-count": 1} | {f"{key}-{name}": value for name, value in questions.items()}
    return client.post(url("equipment", declaration), data)


class OpenSheet:
    def __init__(self, client, declaration, **query):
        self.client, self.address = client, url("fuel_sheet", declaration)
        self.show(client.get(self.address, query))

    def show(self, response):
        self.response, self.page = response, tree(response)
        self.values = dict(self.page.get_element_by_id("main-form").form_values())

    def name_of(self, label):
        [control] = self.page.xpath("//*[@aria-label=$label]", label=label)
        return control.name

    def __getitem__(self, label):
        return self.values[self.name_of(label)].replace("\xa0", " ")

    def __setitem__(self, label, text):
        self.values[self.name_of(label)] = text

    def send(self, then="", **options):
        return self.client.post(self.address, self.values | {"then": then}, **options)

    def send_live(self):
        return self.send(headers={"X-Live": "1"})
