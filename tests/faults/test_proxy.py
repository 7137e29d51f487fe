"""deploy/nginx.conf, in a real nginx in front of the service."""

import re
import subprocess
from contextlib import ExitStack

import pytest
import requests
from django.urls import reverse
from requests.adapters import HTTPAdapter

from config.paths import CODE_DIR
from scripts.system_packages import server_program
from tests.faults.filer import Filer
from tests.faults.stack import PATIENCE
from tests.ports import is_listening, reserved_port
from tests.tls import private_authority
from tests.waiting import wait_for

MB = 1024**2


class Browser(requests.Session):
    """It comes from a loopback address of its own, and checks the proxy's certificate."""

    def __init__(self, proxy, address="127.0.0.1"):
        super().__init__()
        self.proxy, self.trust_env, self.verify = proxy, False, str(proxy.authority)
        self.headers.update({"Host": proxy.host, "Origin": f"https://{proxy.host}"})
        self.adapters["https://"] = adapter = HTTPAdapter()
        adapter.init_poolmanager(1, 1, source_address=(address, 0))

    def ask(self, method, path, **options):
        url = f"https://127.0.0.1:{self.proxy.ports[443]}{path}"
        return self.request(method, url, allow_redirects=False, timeout=PATIENCE, **options)


class Proxy(ExitStack):
    def start(self, stack, folder):
        self.host, self.log = stack.site_host, folder / "access.log"
        self.authority, key = private_authority(folder)
        self.ports = {usual: self.enter_context(reserved_port()).getsockname()[1] for usual in (80, 443)}
        # Only addresses and paths differ from the sample's.
        sample = (CODE_DIR / "deploy/nginx.conf").read_text().replace(":8000", f":{stack.web_port}")
        sample = re.sub(r"listen (\d+)", lambda found: f"listen 127.0.0.1:{self.ports[int(found[1])]}", sample)
        sample = re.sub(r"/etc/qc-emissions/tls/\w+.pem", str(key), sample)
        sample = sample.replace("/var/log/nginx/qc-emissions.log", str(self.log))
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        scratch = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
        around = f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ access_log off; {scratch}"
        (folder / "nginx.conf").write_text(f"{around}\n{sample}}}")
        assert server_program("nginx"), "nginx is missing: run `make setup`"
        command = [server_program("nginx"), "-e", "stderr", "-c", folder / "nginx.conf"]
        self.callback(self.enter_context(subprocess.Popen(command)).kill)
        wait_for(lambda: is_listening(self.ports[443]), "nginx")


@pytest.fixture
def proxy(stack, tmp_path):
    with Proxy() as proxy:
        proxy.start(stack, tmp_path)
        yield proxy


def test_pages_come_over_https_and_no_secret_link_is_logged(proxy):
    with Browser(proxy) as browser:
        page = browser.ask("GET", reverse("account_login"), headers={"X-Forwarded-Proto": "http"})
        assert page.status_code == 200
        assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
        plain = browser.get(f"http://127.0.0.1:{proxy.ports[80]}/help/?a=b", allow_redirects=False)
        assert plain.headers["Location"] == f"https://{proxy.host}/help/?a=b"
        assert browser.ask("GET", "/metrics").status_code == 404
        name = browser.ask("GET", "/invitations/a-secret-token/").headers["X-Request-ID"]
    wait_for(lambda: name in proxy.log.read_text(), "the proxy's line")
    assert "a-secret-token" not in proxy.log.read_text()


def test_the_largest_file_passes_and_a_larger_one_gets_the_service_s_message(proxy, stack):
    filer = Filer(stack)
    page = reverse("declarations:documents", args=[filer.declaration.pk])
    with Browser(proxy) as browser:

        def upload(size):
            fields = filer.hidden_fields(page)
            return browser.ask("POST", page, data=fields, cookies=filer.cookies, files={"file": ("a.txt", bytes(size))})

        assert upload(100 * MB).status_code == 302
        assert re.search(r"a\.txt.*100\sMo", upload(100 * MB + 1).text)
    assert filer.declaration.draft.documents.get().file.size == 100 * MB


def test_clients_are_told_apart_by_their_own_address_whatever_they_claim(proxy, stack):
    def is_throttled(browser, number):
        claimed = {"X-Forwarded-For": f"192.0.2.{number}"}
        token = "a" * 32
        data = {"email": f"nobody-{number}@example.test", "csrfmiddlewaretoken": token}
        page = reverse("account_reset_password")
        status = browser.ask("POST", page, data=data, headers=claimed, cookies={"csrftoken": token}).status_code
        assert status in (302, 429)
        return status == 429

    with Browser(proxy, "127.0.0.2") as insistent, Browser(proxy, "127.0.0.3") as other:
        assert any(is_throttled(insistent, number) for number in range(60))
        assert not is_throttled(other, 100)
