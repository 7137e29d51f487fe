"""Production's logs: one JSON object to a line, with no secret, token or typed value."""

import json
import logging
import re
import traceback
from datetime import UTC, datetime
from typing import Any

from apps.support.operations.request_ids import request_id

# An address may hold a password before its host, and a token after it.
ADDRESS = re.compile(r"(\w+://)(?:[^/\s]*@)?([^/\s?]*)\S*")
LOGGERS_OF_PATHS = ("django.request", "django.security", "gunicorn")
# These describe a machine or its installation. Any other exception's message may quote what someone typed.
ERRORS_WITH_SAFE_MESSAGES = {
    "ConnectionError",
    "ImportError",
    "ImproperlyConfigured",
    "OperationalError",
    "OSError",
    "SealingError",
}


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": _without_addresses(_message(record)),
            # Django logs a refusal after the middleware has returned.
            "request_id": request_id.get() or getattr(getattr(record, "request", None), "id", None),
            **getattr(record, "fields", {}),
        }
        if record.exc_info and record.exc_info[1]:
            line["exceptions"] = _chain(record.exc_info[1])
        return json.dumps(line, ensure_ascii=False, default=str)


def _message(record: logging.LogRecord) -> str:
    if record.name.startswith(LOGGERS_OF_PATHS) and record.args and isinstance(record.args, tuple):
        # An invitation's path is its secret. The request's own line gives the route.
        return str(record.msg) % tuple("(path)" if str(value).startswith("/") else value for value in record.args)
    return record.getMessage()


def _without_addresses(text: str) -> str:
    return ADDRESS.sub(r"\1\2", text)


def _chain(last: BaseException) -> list[dict[str, Any]]:
    errors = [last]
    while (cause := errors[-1].__cause__ or errors[-1].__context__) and cause not in errors:
        errors.append(cause)
    return [_described(error) for error in errors]


def _described(error: BaseException) -> dict[str, Any]:
    is_safe = any(kind.__name__ in ERRORS_WITH_SAFE_MESSAGES for kind in type(error).__mro__)
    frames = traceback.extract_tb(error.__traceback__)
    return {
        "type": f"{type(error).__module__}.{type(error).__qualname__}",
        "message": _without_addresses(str(error).partition("\n")[0]) if is_safe else None,
        "stack": [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames],
    }


JSON_LOGGING: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": JsonFormatter}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "apps": {"level": "INFO"},
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "gunicorn.error": {"handlers": [], "level": "INFO", "propagate": True},
        # These two would quote paths and exceptions. apps.support.operations logs each request and task in their place.
        "gunicorn.access": {"handlers": [], "level": "CRITICAL", "propagate": False},
        "celery.app.trace": {"level": "CRITICAL"},
    },
}
