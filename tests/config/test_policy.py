import re
import runpy

import pytest

from config.paths import BASE_DIR


@pytest.mark.django_db
@pytest.mark.parametrize("path", ["/", "/account/", "/nowhere/", "/healthz", "/metrics", "/static/ui/site.css"])
def test_every_response_has_the_policy(client, path):
    response = client.get(path)
    response.getvalue()
    policy = response["Content-Security-Policy"].split("; ")
    assert {"default-src 'none'", "script-src 'self'", "style-src 'self'", "frame-ancestors 'none'"} <= set(policy)


def test_the_logo_and_the_sign_in_provider_are_let_in(monkeypatch):
    monkeypatch.setenv("QC_BODY_LOGO", "https://images.example.test/logo.svg")
    monkeypatch.setenv("QC_OIDC_ISSUER", "https://id.example.test:8443/realm")
    policy = runpy.run_path(BASE_DIR / "config/settings/policy.py")
    directives = policy["CONTENT_SECURITY_POLICY"]["DIRECTIVES"]
    assert directives["img-src"] == ["'self'", "data:", "https://images.example.test"]
    assert directives["form-action"] == ["'self'", "https://id.example.test:8443"]


def test_no_template_holds_what_the_policy_would_block():
    inline = re.compile(r"<style|\sstyle=|\son[a-z]+=|hx-on|<script(?![^>]*\s(src=|type=\"application/json))")
    assert [path for path in (BASE_DIR / "templates").rglob("*.html") if inline.search(path.read_text())] == []
