import errno
import json
import logging

import pytest

from config.logs import JsonFormatter


def written(name, message, *values, error=None):
    details = (type(error), error, None) if error else None
    return JsonFormatter().format(logging.LogRecord(name, logging.ERROR, "", 0, message, values, details))


@pytest.mark.parametrize(
    "line",
    [
        written("django.request", "%s: %s", "Internal Server Error", "/invitations/secret/"),
        written("gunicorn.error", "Error handling request %s %s", "GET", "/?key=secret"),
        written("django.security.csrf", "Forbidden (%s): %s", "Referer https://site.test/secret/ is wrong", "/"),
        written("celery", "Cannot connect to %s", "redis://:secret@redis/0"),
        written("apps.any", "Failed", error=ValueError("invalid literal: 'secret'")),
    ],
    ids=range(5),
)
def test_no_secret_is_written(line):
    assert json.loads(line)["level"] == "ERROR"
    assert "secret" not in line


def test_an_exception_keeps_its_causes_and_a_machine_s_own_words():
    error = RuntimeError()
    error.__cause__ = OSError(errno.ENOSPC, "No space left on device")
    line = written("apps.any", "Two\nlines", error=error)
    assert "\n" not in line
    assert [(each["type"], each["message"]) for each in json.loads(line)["exceptions"]] == [
        ("builtins.RuntimeError", None),
        ("builtins.OSError", "[Errno 28] No space left on device"),
    ]


@pytest.mark.django_db
def test_a_proxy_s_request_id_is_kept_only_if_well_formed(client):
    assert client.get("/", headers={"X-Request-ID": "from-the-proxy"})["X-Request-ID"] == "from-the-proxy"
    assert client.get("/", headers={"X-Request-ID": '{"a": "forged line"}'})["X-Request-ID"].isalnum()
