"""A form sent twice by a double click runs once."""

import time
from collections.abc import Callable

from django.core.cache import cache
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.utils.crypto import salted_hmac

from apps.common.canonical import fingerprint

_RUNNING = "running"
_RUNNING_SECONDS = 30
_REMEMBERED_SECONDS = 10


def answer_once(request: HttpRequest, view: Callable[[HttpRequest], HttpResponseBase]) -> HttpResponseBase:
    """A repeat waits for the first request and follows its redirection. If there was none, it runs in its turn."""
    files = [(name, [(file.name, file.size) for file in given]) for name, given in request.FILES.lists()]
    # The key outlives the request, so it is no plain hash of what may be a password.
    key = "sent:" + salted_hmac(__name__, fingerprint([request.path, list(request.POST.lists()), files])).hexdigest()
    deadline = time.monotonic() + _RUNNING_SECONDS
    while not cache.add(key, _RUNNING, _RUNNING_SECONDS) and time.monotonic() < deadline:
        if (outcome := cache.get(key, _RUNNING)) != _RUNNING:
            return HttpResponseRedirect(outcome)
        time.sleep(0.1)
    response = view(request)
    if isinstance(response, HttpResponseRedirect):
        cache.set(key, response.url, _REMEMBERED_SECONDS)
    else:
        cache.delete(key)
    return response
