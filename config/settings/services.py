"""The database, the queue and mail."""

from config.settings.environment import DEMO as DEMO
from config.settings.environment import env

SECRET_KEY = env.str("SECRET_KEY", default="")
DEBUG = env.bool("DEBUG", default=False)
ALLOWED_HOSTS = env.list("ALLOWED_HOSTS", default=["127.0.0.1", "localhost"])
SITE_URL = env.str("QC_SITE_URL", default="http://127.0.0.1:8000")

DATABASES = {"default": env.db("DATABASE_URL", default="postgresql:///qc_emissions") | {"ATOMIC_REQUESTS": True}}
