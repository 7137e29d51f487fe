"""An account that is linked to the identity provider has no password, so the provider alone decides who signs in."""

from allauth.socialaccount.models import SocialAccount
from django.conf import settings
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from apps.support.accounts.models import User

NO_PASSWORD = _("Your account signs in through the identity provider, and has no password here.")


def uses_provider(user: User) -> bool:
    """With the provider turned off, its users choose a password by the reset form, as anyone does."""
    return bool(settings.SOCIALACCOUNT_PROVIDERS) and SocialAccount.objects.filter(user=user).exists()


def drop_password(request: HttpRequest, user: User) -> None:
    if user.has_usable_password():
        user.set_unusable_password()
        user.save(update_fields=["password"])
        if request.user == user:
            update_session_auth_hash(request, user)
