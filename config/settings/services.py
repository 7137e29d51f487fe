"""The site, the database, the queue, mail and logs."""

from typing import Any

from config.paths import data_dir
from config.settings.environment import DEMO as DEMO
from config.settings.environment import env

SECRET_KEY = env.str("SECRET_KEY", default="")
PRODUCTION = False
DEBUG = env.bool("DEBUG", default=False)
ALLOWED_HOSTS = env.list("ALLOWED_HOSTS", default=["127.0.0.1", "localhost"])
SITE_URL = env.str("QC_SITE_URL", default="http://127.0.0.1:8000").rstrip("/")
METRICS_TOKEN = env.str("QC_METRICS_TOKEN", default="")
WSGI_APPLICATION = "config.wsgi.application"

DATABASES = {"default": env.db("DATABASE_URL", default="postgresql:///qc_emissions") | {"ATOMIC_REQUESTS": True}}

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", default="")
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {}
if CELERY_BROKER_URL:
    # A worker that acknowledges a task to a Redis that has since restarted crashes. The sweeps do that job.
    CELERY_BROKER_TRANSPORT_OPTIONS = {"ack_emulation": False}
    # Together, these keep a busy worker from taking a task that another could begin.
    CELERY_TASK_ACKS_LATE = True
    CELERY_WORKER_PREFETCH_MULTIPLIER = 1
    # A task that hangs would keep its row locked for good.
    CELERY_TASK_TIME_LIMIT = 30 * 60
else:
    _queue = data_dir() / "queue"
    CELERY_BROKER_TRANSPORT = "config.folder_queue:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(_queue),
        "data_folder_out": str(_queue),
        "control_folder": str(_queue / "control"),
        "polling_interval": 0.1,
    }
    # On this transport, a worker that has fetched its fill pauses for two seconds.
    CELERY_WORKER_PREFETCH_MULTIPLIER = 64
    CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
# Apart, so that no mail, preview or sweep waits behind a long line of PDFs.
CELERY_TASK_QUEUES = {name: {"routing_key": name} for name in ("documents", "drafts", "mail", "previews", "sweeps")}
CELERY_TASK_DEFAULT_QUEUE = "documents"
CELERY_TASK_ROUTES = [
    {"apps.imports.tasks.read_upload": {"queue": "previews"}},
    {"apps.draft_pdf.tasks.make_draft_pdf": {"queue": "drafts"}},
    "apps.support.background.schedule.route",
]
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_BEAT_SCHEDULER = "config.scheduler:Scheduler"

_mail = env.email_url("EMAIL_URL", default="smtp://localhost:25")
EMAIL_BACKEND = "apps.support.background.mail_files.EmailBackend" if DEMO else _mail["EMAIL_BACKEND"]
EMAIL_HOST = _mail["EMAIL_HOST"]
EMAIL_PORT = _mail["EMAIL_PORT"]
EMAIL_HOST_USER = _mail["EMAIL_HOST_USER"]
EMAIL_HOST_PASSWORD = _mail["EMAIL_HOST_PASSWORD"]
EMAIL_USE_TLS = _mail.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _mail.get("EMAIL_USE_SSL", False)
EMAIL_TIMEOUT = 20
EMAIL_FILE_PATH = data_dir() / "mail"
DEFAULT_FROM_EMAIL = env.str("QC_MAIL_FROM", default="qc-emissions@localhost")

# Without this, Django prints no error once DEBUG is off.
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "INFO"}},
}
