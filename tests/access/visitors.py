"""Asking for a route as one of the world's people."""

from django.db import transaction
from django.test import Client
from django.urls import reverse

from tests.access.routes import PUBLIC, audience_of


class Visitor:
    def __init__(self, world, name):
        self.name, self.browser = name, Client()
        self.followed = set()
        self.program = Client(headers={"Authorization": f"Bearer {world.tokens[name]}"} if name in world.tokens else {})
        if world.people[name]:
            self.browser.force_login(world.people[name])

    def ask(self, method, path):
        """What the request changes is undone, so that no answer depends on an earlier one."""
        with transaction.atomic():
            if path.startswith("/api/"):
                response = self.program.generic(method, path, "{}", "application/json")
            else:
                response = (
                    self.browser.get(path)
                    if method == "GET"
                    else self.browser.post(path, {"content": "x", "year": "2025"})
                )
            response.words = response.getvalue().decode(errors="replace")
            transaction.set_rollback(True)
        return response


def is_refusal(response):
    sent_to_sign_in = response.status_code == 302 and response.url.startswith(reverse("account_login"))
    # The API checks the shape of a body before it looks for its subject.
    return sent_to_sign_in or response.status_code in (401, 403, 404, 405, 422)


def methods_for(route):
    if route.startswith("api:v1:"):
        return {"create": ["POST"], "update": ["PUT", "PATCH"], "delete": ["DELETE"]}.get(
            route[7:].partition("_")[0], ["GET"]
        )
    return ["GET"] if audience_of(route) == PUBLIC else ["GET", "POST"]
