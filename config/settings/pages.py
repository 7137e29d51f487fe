"""Templates, languages and static files."""

from config.paths import BASE_DIR as BASE_DIR
from config.settings.environment import env

OPERATING_BODY_NAME = env.str("QC_BODY_NAME", default="qc-emissions")
OPERATING_BODY_LOGO = env.str("QC_BODY_LOGO", default="")
SUPPORT_EMAIL = env.str("QC_SUPPORT_EMAIL", default="")

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "apps.support.ui.context.site",
            ],
            "builtins": [
                "crispy_forms.templatetags.crispy_forms_filters",
                "apps.support.ui.templatetags.once",
                "apps.support.ui.templatetags.post_forms",
            ],
        },
    }
]
CRISPY_TEMPLATE_PACK = "bootstrap5"
FORM_RENDERER = "apps.support.ui.forms.Renderer"
CSRF_FAILURE_VIEW = "apps.support.ui.views.csrf_failure"
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"

LANGUAGE_CODE = "fr"
LANGUAGES = [("fr", "Français"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [BASE_DIR / "locale"]
TIME_ZONE = "America/Montreal"

STATIC_URL = "/static/"
STATICFILES_DIRS = [BASE_DIR / "static"]
WHITENOISE_USE_FINDERS = True
