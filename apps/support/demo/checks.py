from collections.abc import Sequence
from typing import Any

from django.core import checks
from django.db import Error

from apps.support.accounts.models import User
from apps.support.demo.accounts import ACCOUNTS


@checks.register(checks.Tags.security, deploy=True)
def check_no_demo_accounts(databases: Sequence[str] | None = None, **options: Any) -> list[checks.CheckMessage]:
    users = User.objects.filter(email__in=[account.email for account in ACCOUNTS]).order_by("email")
    try:
        found = ", ".join(users.values_list("email", flat=True)) if databases else ""
    except Error as error:
        words = f"The database cannot be read. Check DATABASE_URL, and run `migrate`. {error}"
        return [checks.Error(words, id="demo.E002")]
    words = f"The database holds demo accounts, whose password is public: {found}."
    return [checks.Error(words, id="demo.E001")] if found else []
