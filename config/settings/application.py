"""The apps and the order in which a request meets them."""

import django_stubs_ext

from config.settings.accounts import PERSON_MIDDLEWARE, SIGN_IN_APPS

django_stubs_ext.monkeypatch()

INSTALLED_APPS = [
    "apps.demo",
    "apps.operations",
    "apps.api",
    "apps.exchange",
    "apps.review",
    "apps.review.editions",
    "apps.coal_units",
    "apps.contaminants",
    "apps.verification",
    "apps.imports",
    "apps.declarations",
    "apps.facilities",
    "apps.reference",
    "apps.editions",
    "apps.method_forms",
    "apps.accounts",
    "apps.sealing",
    "apps.storage",
    "apps.background",
    "apps.ui",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    *SIGN_IN_APPS,
    "bootstrap",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "pgtrigger",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
]

MIDDLEWARE = [
    "apps.operations.middleware.RequestLogMiddleware",
    "csp.middleware.CSPMiddleware",
    "apps.operations.middleware.ProbeMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    *PERSON_MIDDLEWARE,
]

ROOT_URLCONF = "config.urls"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
