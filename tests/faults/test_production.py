"""The production settings, on the same processes."""

import json
import re
from urllib.parse import urlsplit

import psycopg
import pytest
from django.db import connection
from django.urls import reverse

from apps.declarations.models import SealedCopy
from apps.support.accounts.models import User
from tests.accounts.factories import PASSWORD
from tests.faults.filer import Filer, Visitor
from tests.faults.receipts import sign, wait_until_sealed
from tests.faults.stack import PRODUCT


def test_the_deployment_check_has_no_warning(stack):
    done = stack.run(["qc-emissions", "check", "--deploy", "--fail-level=WARNING"])
    assert (done.returncode, done.stdout.strip()) == (0, "System check identified no issues (0 silenced).")


@pytest.mark.parametrize("service", ["web", "worker", "scheduler"])
def test_each_process_refuses_to_start_and_gives_every_reason(stack, service):
    unsafe = {"QC_DEMO": "1", "DEBUG": "1", "SECRET_KEY": "short", "QC_SEAL_KEY_FILE": ""}
    account = User.objects.create_user("analyste@example.test", PASSWORD, name="Analyste fictive")
    try:
        done = stack.run(stack.services[service]["command"], **unsafe)
    finally:
        User.objects.filter(pk=account.pk).update(email=f"{account.pk}@example.test")
    assert done.returncode == 1
    reasons = "\n".join(line for line in done.stderr.splitlines() if "Refusing to start" in line)
    for words in ("QC_DEMO", "DEBUG", "SECRET_KEY", "QC_SEAL_KEY_FILE", "analyste@example.test"):
        assert words in reasons


def test_only_monitors_are_answered_without_https_or_the_site_s_name(stack):
    visitor, direct = Visitor(stack), {"X-Forwarded-Proto": None, "Host": None}
    assert visitor.send("GET", "/healthz", direct).status_code == 200
    assert visitor.send("GET", "/metrics", direct).status_code == 401
    assert visitor.send("GET", "/", direct).status_code == 400
    assert visitor.send("GET", "/", {"X-Forwarded-Proto": "http"}).headers["Location"] == f"https://{stack.site_host}/"
    page = visitor.send("GET", reverse("account_login"))
    assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
    assert all(cookie.secure for cookie in page.cookies)
    for path in re.findall(r'"(/static/[^"]+)"', page.text):
        assert visitor.send("GET", path).status_code == 200


def test_logs_are_json_follow_a_request_into_its_task_and_hold_no_secret(stack):
    filer = Filer(stack)
    filer.send("GET", "/invitations/a-secret-token/?q=typed-words")
    filer.send("POST", "/invitations/a-secret-token/", data={"name": "typed-words"})
    receipt = sign(filer)
    wait_until_sealed(stack, receipt)
    name = filer.send("GET", "/", {"X-Request-ID": "from-the-proxy"}).headers["X-Request-ID"]
    stack.wait_for(lambda: name in stack.running["web"].log, "the last line")

    assert [line for name in PRODUCT for line in stack.running[name].lines if not line.startswith("{")] == []
    logs = {name: [json.loads(line) for line in list(stack.running[name].lines)] for name in PRODUCT}
    signatures = {line["request_id"] for line in logs["web"] if line.get("route", "").endswith("/sign/")}
    stack.wait_for(lambda: any(name in stack.running["worker"].log for name in signatures), "the task's line")
    assert "/invitations/<slug:token>/" in {line.get("route") for line in logs["web"]}
    private = ["a-secret-token", "typed-words", PASSWORD, filer.signature["code"], *filer.cookies.values()]
    assert [words for words in private + stack.secrets if words in json.dumps(logs)] == []


def test_a_backup_made_while_the_service_runs_is_restored_and_passes_the_audit(stack, tmp_path):
    filer = Filer(stack)
    wait_until_sealed(stack, sign(Filer(stack)))
    archive, sealed = str(tmp_path / "backup.tar.gz"), SealedCopy.objects.count()
    with stack.holding(SealedCopy):
        under_way = sign(filer)
        done = stack.run(["qc-emissions", "backup", archive])
    assert done.returncode == 0, done.stderr

    with psycopg.connect(stack.database_url, autocommit=True) as server:
        server.execute("CREATE DATABASE restored")
    url = stack.database_url.replace(f"/{connection.settings_dict['NAME']}?", "/restored?")
    assert urlsplit(url).path == "/restored"
    elsewhere = {"DATABASE_URL": url, "QC_DATA_DIR": str(tmp_path / "data")}
    done = stack.run(["qc-emissions", "restore", archive], **elsewhere)
    assert done.returncode == 0, done.stderr
    audit = stack.run(["qc-emissions", "audit"], **elsewhere)
    assert audit.returncode == 0, audit.stdout
    assert f"Seals of submissions checked: {sealed}\n" in audit.stdout
    assert f"NOTE not yet sealed: submission {under_way.number}" in audit.stdout
    assert "Faults: 0. Notes: 1." in audit.stdout
    wait_until_sealed(stack, under_way)


def test_no_process_keeps_anything_but_stored_files(stack):
    wait_until_sealed(stack, sign(Filer(stack)))
    assert [path.name for path in stack.data.iterdir()] == ["files"]


def test_a_superuser_fails_the_deployment_check(stack):
    done = stack.run(["qc-emissions", "check", "--deploy", "--fail-level=WARNING"], DATABASE_URL=stack.database_url)
    assert done.returncode == 1
    assert "superuser" in done.stderr


def test_nothing_is_replaced_under_idle_processes_even_after_a_restart_of_postgres(stack):
    def announced():
        with psycopg.connect(stack.database_url) as server:
            names = server.execute("SELECT application_name FROM pg_stat_activity").fetchall()
        return sum(name.startswith("qc-emissions") for (name,) in names)

    stack.crash_and_restart_postgres()
    stack.wait_for(lambda: announced() >= len(PRODUCT), "each process to connect again", pause=0.5)
    done = stack.run(["qc-emissions", "restore", "backup.tar.gz", "--replace"])
    assert done.returncode == 1
    assert [role for role in ("web", "worker", "scheduler") if f"qc-emissions {role} on" not in done.stderr] == []
