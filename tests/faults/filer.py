"""A signatory with a draft, who reaches the service over HTTP as if through its proxy."""

import re
from functools import cache

import requests
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from django.test import Client
from django.urls import reverse

from apps.support.accounts.hashing import Hasher
from tests.accounts.factories import PASSWORD
from tests.declarations.factories import make_plant
from tests.faults.stack import PATIENCE


@cache
def production_hash():
    hasher = Hasher()
    return hasher.encode(PASSWORD, hasher.salt())


class Visitor:
    def __init__(self, stack):
        self.stack, self.port, self.cookies = stack, stack.web_port, {}

    def sign_in(self, user):
        client = Client()
        client.force_login(user)
        self.cookies["sessionid"] = client.cookies["sessionid"].value

    def send(self, method, path, headers=(), **options):
        proxied = {
            "Host": self.stack.site_host,
            "Origin": f"https://{self.stack.site_host}",
            "X-Forwarded-Proto": "https",
            "X-Forwarded-For": "127.0.0.1",
            "Cookie": "; ".join(f"{name}={value}" for name, value in dict(self.cookies).items()),
        }
        with requests.Session() as session:
            session.trust_env = False
            url = f"http://127.0.0.1:{self.port}{path}"
            response = session.request(
                method, url, headers=proxied | dict(headers), allow_redirects=False, timeout=PATIENCE, **options
            )
        self.cookies.update(response.cookies.get_dict())
        return response

    def hidden_fields(self, path):
        """Those of the page's own form, as a browser would send them."""
        page = self.send("GET", path)
        assert page.status_code == 200
        form = re.search(r"<form[^>]*method=\"post\".*?</form>", page.text.partition("<main")[2], re.DOTALL)[0]
        return dict(re.findall(r'<input type="hidden" name="([^"]+)" value="([^"]*)"', form))

    def metrics(self):
        token = {"Authorization": f"Bearer {self.stack.environment['QC_METRICS_TOKEN']}"}
        lines = self.send("GET", "/metrics", token).text.splitlines()
        return {name: float(value) for name, _, value in (line.rpartition(" ") for line in lines if line[0] != "#")}


class Filer(Visitor):
    def __init__(self, stack):
        super().__init__(stack)
        plant = make_plant()
        self.declaration, self.user = plant.draft("12000"), plant.signatory
        self.user.password = production_hash()
        self.user.save()
        self.sign_in(self.user)
        self.sign_page = reverse("declarations:sign", args=[self.declaration.pk])
        # Unlike an app's code, a recovery code does not lapse while a slow machine gets to it.
        code = RecoveryCodes.activate(self.user).get_unused_codes()[0]
        self.signature = self.hidden_fields(self.sign_page) | {"attest": "on", "password": PASSWORD, "code": code}

    def send_signature(self, **changes):
        return self.send("POST", self.sign_page, data=self.signature | changes)
