"""Settings of the web and worker processes that the browser tests start."""

import os

from config.settings import *  # noqa: F403
from config.settings import MIDDLEWARE

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
EMAIL_BACKEND = "apps.support.background.mail_files.EmailBackend"
CELERY_IMPORTS = ["tests.browser.marker"]
# Every test signs in from the same address.
ACCOUNT_RATE_LIMITS = False
if os.environ.get("QC_SLOW_PAGES"):
    MIDDLEWARE = ["tests.browser.slow_pages.slow_pages", *MIDDLEWARE]
