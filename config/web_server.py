"""gunicorn's settings in production."""

import os

from config.liveness import WEB_ADDRESS
from config.logs import JSON_LOGGING

wsgi_app = "config.wsgi"
bind = WEB_ADDRESS
workers = int(os.environ.get("QC_WEB_PROCESSES", "2"))
threads = 4
timeout = 120
# The checks at start then run once, and a process replaced while the database is down does not stop the server.
preload_app = True
control_socket_disable = True
logconfig_dict = JSON_LOGGING
