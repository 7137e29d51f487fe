"""The apps and the order in which a request meets them."""

import django_stubs_ext

django_stubs_ext.monkeypatch()

INSTALLED_APPS = [
    "apps.support.demo",
    "apps.support.privacy",
    "apps.support.help",
    "apps.support.operations",
    "apps.transfer.api",
    "apps.transfer.exchange",
    "apps.ministry.review",
    "apps.ministry.review.editions",
    "apps.ministry.review.lists",
    "apps.standing",
    "apps.signature_requests",
    "apps.other_reports.coal_units",
    "apps.other_reports.contaminants",
    "apps.verification",
    "apps.draft_pdf",
    "apps.plant",
    "apps.transfer.imports",
    "apps.declarations",
    "apps.facilities",
    "apps.ministry.reference",
    "apps.ministry.editions",
    "apps.support.method_forms",
    "apps.support.accounts",
    "apps.support.sealing",
    "apps.support.storage",
    "apps.support.background",
    "apps.support.ui",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "bootstrap",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "pgtrigger",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
]

MIDDLEWARE = [
    "apps.support.operations.middleware.RequestLogMiddleware",
    "csp.middleware.CSPMiddleware",
    "apps.support.operations.middleware.ProbeMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "apps.support.database.reading_once.ReadOnceMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "apps.support.accounts.held_roles.RolesMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "apps.support.ui.middleware.LanguageMiddleware",
    "apps.support.ui.keeping.middleware.KeepTypedMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "apps.support.accounts.sign_in_faults.SignInFaultsMiddleware",
    "apps.support.accounts.attempts.FailedAttemptsMiddleware",
    "apps.support.accounts.middleware.SecondFactorMiddleware",
]

SESSION_ENGINE = "apps.support.database.sessions"
ROOT_URLCONF = "config.urls"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
