from copy import deepcopy
from pathlib import Path

import pytest
from django.conf import settings as django_settings
from django.test import override_settings

from apps.support.sealing.rendering import render_pdf
from tests.sealing.authorities import Authorities
from tests.sealing.servers import serving


@pytest.fixture(scope="session")
def render():
    templates = deepcopy(django_settings.TEMPLATES)
    templates[0]["DIRS"].append(Path(__file__).parent / "templates")

    def render_sample(attachments=None, **context):
        context = {"name": "Usine fictive", "rows": [], "image": "", "identity": None} | context
        with override_settings(TEMPLATES=templates):
            return render_pdf("sample.html", context, language="fr", attachments=attachments or {})

    return render_sample


@pytest.fixture(scope="session")
def pdf(render):
    return render({"declaration.json": b'{"total": "709989"}'})


@pytest.fixture(autouse=True)
def _own_keys(settings, tmp_path, tmp_path_factory):
    settings.SEAL_KEY_FILE = settings.SEAL_KEY_PASSWORD = settings.SEAL_TIMESTAMP_URL = ""
    settings.SEAL_DEMO_KEY_FILE = tmp_path_factory.getbasetemp() / "seal" / "demo-key.pem"
    settings.SEAL_TRUSTED_DIR = tmp_path / "trusted"
    settings.SEAL_TRUSTED_DIR.mkdir()


@pytest.fixture
def authorities(_own_keys, settings, tmp_path, monkeypatch):
    """A two-year sealing key from a certificate authority, and a time-stamping authority good for ten years."""
    for name in ("http_proxy", "https_proxy", "all_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)
    monkeypatch.setattr("apps.support.sealing.outages._outages", {})
    # On a busy machine any failure is slow, and would keep the next seal from being tried.
    for limit in ("outages.SLOW_SECONDS", "time_stamps.TIMEOUT_SECONDS", "validation_data.TIMEOUT_SECONDS"):
        monkeypatch.setattr(f"apps.support.sealing.{limit}", 300)
    found = Authorities(tmp_path / "authorities")
    with serving(found.answer) as found.address:
        found.set_up()
        settings.SEAL_KEY_FILE = found.new_sealing_key(days=730)
        settings.SEAL_TIMESTAMP_URL = f"{found.address}/stamp"
        yield found
