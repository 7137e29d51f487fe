import logging
import re
import time
from collections.abc import Callable
from uuid import uuid4

from django.http import HttpRequest, HttpResponseBase
from django.urls import resolve

from apps.support.operations.failures import count_failure
from apps.support.operations.models import FailureCount
from apps.support.operations.request_ids import request_id

logger = logging.getLogger(__name__)

PROBES = {"/healthz", "/metrics"}
WELL_FORMED_ID = re.compile(r"[A-Za-z0-9-]{8,64}")
Handler = Callable[[HttpRequest], HttpResponseBase]


class RequestLogMiddleware:
    """Names each request, logs it, and counts those that fail. It logs the route: a path or a query may be secret."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        from_proxy = request.headers.get("X-Request-ID", "")
        name = from_proxy if WELL_FORMED_ID.fullmatch(from_proxy) else uuid4().hex
        request.id = name  # type: ignore[attr-defined]
        token, began = request_id.set(name), time.monotonic()
        try:
            response = self.get_response(request)
            if request.path_info not in PROBES:
                _record(request, response.status_code, time.monotonic() - began)
        finally:
            request_id.reset(token)
        response["X-Request-ID"] = name
        return response


def _record(request: HttpRequest, status: int, seconds: float) -> None:
    route = f"/{request.resolver_match.route}" if request.resolver_match else "(no route)"
    fields = {"method": request.method, "route": route, "status": status, "ms": round(seconds * 1000)}
    logger.info("request", extra={"fields": fields})
    if status >= 500:
        count_failure(FailureCount.Kind.REQUEST, route)


class ProbeMiddleware:
    """Monitors call a machine by its own address and without HTTPS, so they are answered before those are checked."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if request.path_info in PROBES:
            return resolve(request.path_info, "config.urls").func(request)
        return self.get_response(request)
