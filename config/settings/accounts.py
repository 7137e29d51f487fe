"""Signing in. docs/accounts.md, open-id.md and privacy.md list the environment variables."""

from typing import Any

from config.settings.environment import env

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["apps.support.accounts.backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS: list[dict[str, Any]] = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
    {
        "NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator",
        "OPTIONS": {"user_attributes": ["email", "name"]},
    },
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "/"

ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*", "password2*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_ADAPTER = "apps.support.accounts.adapters.AccountAdapter"
ACCOUNT_EMAIL_VERIFICATION = "mandatory"
ACCOUNT_EMAIL_NOTIFICATIONS = True
ACCOUNT_LOGIN_ON_EMAIL_CONFIRMATION = True
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_SIGNUP_FORM_CLASS = "apps.support.accounts.forms.name.NameForm"
ACCOUNT_PASSWORD_RESET_TOKEN_GENERATOR = "apps.support.accounts.reset_links.ResetTokenGenerator"
# A whole office may share one address, so the limit on an account is the tight one.
ACCOUNT_RATE_LIMITS = {"login": "120/m/ip", "login_failed": "30/m/ip,5/5m/key"}
ALLAUTH_TRUSTED_PROXY_COUNT = env.int("QC_PROXY_COUNT", default=0)
SESSION_COOKIE_AGE = env.int("QC_SESSION_HOURS", default=12) * 3600

MFA_ADAPTER = "apps.support.accounts.adapters.SecondFactorAdapter"
MFA_SUPPORTED_TYPES = ["totp", "recovery_codes"]
MFA_TOTP_TOLERANCE = 1
# With no key of their own, second-factor secrets are encrypted under SECRET_KEY.
SECOND_FACTOR_KEY = env.str("QC_SECOND_FACTOR_KEY", default="")
SECOND_FACTOR_FORMER_KEY = env.str("QC_SECOND_FACTOR_FORMER_KEY", default="")

SOCIALACCOUNT_ADAPTER = "apps.support.accounts.adapters.OpenIdAdapter"
SOCIALACCOUNT_PROVIDERS: dict[str, Any] = {}
if _issuer := env.str("QC_OIDC_ISSUER", default=""):
    SOCIALACCOUNT_PROVIDERS["openid_connect"] = {
        "OAUTH_PKCE_ENABLED": True,
        "APPS": [
            {
                "provider_id": "sso",
                "name": env.str("QC_OIDC_NAME", default="OpenID Connect"),
                "client_id": env.str("QC_OIDC_CLIENT_ID"),
                "secret": env.str("QC_OIDC_CLIENT_SECRET"),
                # allauth adds the path of the discovery document, which begins with a slash.
                "settings": {"server_url": _issuer.rstrip("/")},
            }
        ],
    }
