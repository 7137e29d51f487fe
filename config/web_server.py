"""gunicorn's settings in production."""

import gc
import os

from config.liveness import WEB_ADDRESS
from config.logs import JSON_LOGGING

# Python's own 700 has it look for cycles dozens of times in each page.
OBJECTS_BETWEEN_COLLECTIONS = 20_000

wsgi_app = "config.wsgi"
bind = WEB_ADDRESS
workers = int(os.environ.get("QC_WEB_PROCESSES", "2"))
threads = 4
timeout = 120
# The checks at start then run once, and a process replaced while the database is down does not stop the server.
preload_app = True
control_socket_disable = True
logconfig_dict = JSON_LOGGING


def when_ready(server: object) -> None:
    """What is loaded now stays for good, and each full collection would walk it again, in every process."""
    from django.urls import get_resolver

    # It imports every view, which each process would do at its first request.
    get_resolver().url_patterns  # noqa: B018
    gc.freeze()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
