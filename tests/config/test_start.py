"""Each reason to refuse, alone. tests/faults shows that the real processes act on them."""

import runpy

import pytest

from apps.support.demo.accounts import load_accounts
from apps.support.sealing.demo_key import ensure_demo_key
from config.paths import BASE_DIR
from config.secret_key import stored_secret_key
from config.settings import services
from config.start import reasons_to_refuse
from tests.sealing.certificates import make_certificate, write_pem

pytestmark = pytest.mark.django_db


@pytest.fixture
def production(settings, tmp_path, monkeypatch):
    monkeypatch.setattr(services, "DATABASES", {"default": {}})
    for name, value in runpy.run_path(BASE_DIR / "config/settings/production.py").items():
        if name.startswith("SECURE_") or name.endswith("_SECURE"):
            setattr(settings, name, value)
    settings.SECRET_KEY = "0123456789abcdef" * 4
    settings.SITE_URL = "https://emissions.example.test"
    settings.CELERY_BROKER_URL = "redis://127.0.0.1:1/0"
    settings.SEAL_KEY_FILE = str(write_pem(tmp_path / "key.pem", *make_certificate("Sceau fictif")))
    assert reasons_to_refuse() == []
    return settings


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("DEBUG", True, "DEBUG"),
        ("DEMO", True, "QC_DEMO"),
        ("SECRET_KEY", "", "SECRET_KEY"),
        ("SECRET_KEY", "short", "SECRET_KEY"),
        ("SECRET_KEY", "a" * 64, "SECRET_KEY"),
        ("SEAL_KEY_FILE", "", "QC_SEAL_KEY_FILE"),
        ("SITE_URL", "http://emissions.example.test", "QC_SITE_URL"),
        ("CELERY_BROKER_URL", "", "CELERY_BROKER_URL"),
        ("METRICS_TOKEN", "short", "QC_METRICS_TOKEN"),
    ],
)
def test_an_unsafe_setting(production, name, value, words):
    setattr(production, name, value)
    [reason] = reasons_to_refuse()
    assert words in reason


def test_the_demo_s_keys_wherever_they_are_copied(production, tmp_path):
    production.SECRET_KEY = stored_secret_key(tmp_path / "secret-key")
    ensure_demo_key(tmp_path / "renamed.pem")
    production.SEAL_KEY_FILE = str(tmp_path / "renamed.pem")
    seal, secret = sorted(reasons_to_refuse())
    assert "demo key" in seal
    assert "SECRET_KEY" in secret


def test_the_demo_s_accounts(production):
    load_accounts()
    [reason] = reasons_to_refuse()
    assert "signataire@example.test" in reason
