from collections.abc import Iterable, Mapping
from typing import Any

from apps.support.accounts.models import User
from apps.support.background.mail import queue_mail


def notify(users: Iterable[User], template: str, context: Mapping[str, Any], key: str | None = None) -> None:
    """One message to each active person, in their language. The templates also get `recipient`."""
    for user in dict.fromkeys(users):
        if user.is_active:
            queue_mail(
                to=user.email,
                language=user.language,
                template=template,
                context={"recipient": user, **context},
                key=key,
            )
