"""A person's own account."""

from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.support.accounts import audit
from apps.support.accounts.models import User


def confirmed_account(email: str) -> User | None:
    confirmed = EmailAddress.objects.filter(email__iexact=email, verified=True)
    return User.objects.filter(email__iexact=email, pk__in=confirmed.values("user")).first()


@transaction.atomic
def open_confirmed_account(email: str, *, name: str, password: str | None, language: str) -> User:
    """For an address proved some other way than by a confirmation link.

    Anyone can sign up with an address that is not theirs, so an unconfirmed account keeps no way of signing in.
    """
    email = email.strip().lower()
    user = User.objects.filter(email__iexact=email).first() or User(email=email)
    user.name, user.language = name, language
    user.set_password(password)
    user.save()
    SocialAccount.objects.filter(user=user).delete()
    EmailAddress.objects.update_or_create(user=user, email=email, defaults={"verified": True, "primary": True})
    audit.record(user, "user.created", _("Account created"), user)
    return user


@transaction.atomic
def update_profile(user: User, *, name: str, language: str) -> None:
    if name != user.name:
        audit.record(user, "user.renamed", _("Name changed"), user, changes={"name": (user.name, name)})
    user.name, user.language = name, language
    user.save(update_fields=["name", "language"])
