from typing import Any

from allauth.account.forms import EmailAwarePasswordResetTokenGenerator

from apps.support.accounts.provider_accounts import uses_provider


class ResetTokenGenerator(EmailAwarePasswordResetTokenGenerator):
    """A link that was mailed earlier stops working once its account may have no password."""

    def check_token(self, user: Any, token: str | None) -> bool:
        return super().check_token(user, token) and user.is_active and not uses_provider(user)
