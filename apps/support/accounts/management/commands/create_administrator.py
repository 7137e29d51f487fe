from argparse import ArgumentParser
from typing import Any

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError
from django.core.validators import validate_email
from django.db import transaction
from django.urls import reverse

from apps.common.text import LANGUAGES
from apps.support.accounts.models import Organization, Role, User
from apps.support.accounts.roles import members_of
from apps.support.accounts.services.members import add_member
from apps.support.accounts.services.people import confirmed_account, open_confirmed_account

DEFAULT_NAMES = {Organization.Kind.MINISTRY: "Ministère", Organization.Kind.FEDERAL: "Ministère fédéral"}


class Command(BaseCommand):
    help = "Create the ministry, or the federal department, and its first administrator."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email")
        parser.add_argument("name", help="the person's full name")
        parser.add_argument("--federal", action="store_true", help="the federal department rather than the ministry")
        parser.add_argument("--organization", help="the organization's name, if it does not exist yet")
        parser.add_argument("--language", choices=LANGUAGES, default="fr")
        parser.add_argument("--reason", default="", help="needed to add one where there is an administrator already")

    @transaction.atomic
    def handle(self, *args: Any, **options: Any) -> None:
        email, name, reason = options["email"].strip(), options["name"].strip(), options["reason"].strip()
        try:
            validate_email(email)
        except ValidationError:
            raise CommandError(f"{email!r} is not an email address.") from None
        if not 0 < len(name) <= 200:
            raise CommandError("The name must have from 1 to 200 characters.")
        kind = Organization.Kind.FEDERAL if options["federal"] else Organization.Kind.MINISTRY
        organization, _ = Organization.objects.get_or_create(
            kind=kind, defaults={"name": options["organization"] or DEFAULT_NAMES[kind]}
        )
        if members_of(organization, Role.ADMINISTRATOR).exists() and not reason:
            raise CommandError(
                f"{organization} has an administrator, who can invite others. If none can sign in, give --reason."
            )
        existing = confirmed_account(email)
        user = existing or open_confirmed_account(email, name=name, password=None, language=options["language"])
        add_member(None, organization, user, Role.ADMINISTRATOR, reason=reason)
        self.stdout.write(f"{user.email} is an administrator of {organization}.")
        if not existing:
            self.stdout.write(f"Choose a password within 3 days at {password_link(user)}")


def password_link(user: User) -> str:
    parts = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    return settings.SITE_URL + reverse("account_reset_password_from_key", kwargs=parts)
