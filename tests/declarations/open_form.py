"""A draft's form, as autosave.js and a browser use it."""

from lxml import html

from tests.plant.pages import tree


class OpenForm:
    def __init__(self, client, address):
        self.client = client
        self.show(client.get(address, follow=True))

    def show(self, response):
        self.response, self.page = response, tree(response)
        self.address = response.request["PATH_INFO"] + "?" + response.request["QUERY_STRING"]
        self.values = dict(self.page.xpath("//main//form[@method='post']")[0].form_values())

    def type(self, values, typing=""):
        """Gives the answer to the automatic save."""
        self.values |= values
        still_typing = {"_typing": typing, "_typing_label": "Quantity"} if typing else {}
        response = self.client.post(self.address, self.values | still_typing, headers={"X-Live": "1"})
        answer = html.fromstring(response.content.decode()).get_element_by_id("saved-answer")
        self.values |= {hidden.name: hidden.value or "" for hidden in answer.xpath("input")}
        return answer

    def press(self, **button):
        response = self.client.post(self.address, self.values | button, follow=True)
        self.response = response
        return response


def is_saved(answer):
    return "data-refused" not in answer.attrib
