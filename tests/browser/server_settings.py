"""Settings of the web and worker processes that the browser tests start."""

from config.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
EMAIL_BACKEND = "apps.support.background.mail_files.EmailBackend"
CELERY_IMPORTS = ["tests.browser.marker"]
# Every test signs in from the same address.
ACCOUNT_RATE_LIMITS = False
