from django.test import Client
from django.utils import timezone

from apps.transfer.api.tokens import create_token, scopes_open_to


def secret_for(user, *scopes):
    return create_token(user, "Test", scopes or scopes_open_to(user), 30, timezone.now())[1]


def caller(user, *scopes):
    """`call("POST", "/calculate", body)`, in English, with a token of the user's if there is one."""
    usual = {"Accept-Language": "en"} | ({"Authorization": f"Bearer {secret_for(user, *scopes)}"} if user else {})
    client = Client(enforce_csrf_checks=True)

    def call(method, path, body="", **headers):
        send = getattr(client, method.lower())
        if method == "GET":
            return send(f"/api/v1{path}", headers=usual | headers)
        return send(f"/api/v1{path}", body, content_type="application/json", headers=usual | headers)

    return call


def refusal(response):
    """The status, the code and the places."""
    document = response.json()
    return response.status_code, document["code"], *(problem["place"] for problem in document["problems"])
