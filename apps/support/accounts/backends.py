from allauth.account import auth_backends
from django.db.models import QuerySet

from apps.support.accounts.models import User
from apps.support.database.compiled import compiled


class AuthenticationBackend(auth_backends.AuthenticationBackend):
    """allauth's own, but for the query that every request makes."""

    def get_user(self, user_id: int) -> User | None:
        return next((user for user in _users(user_id) if self.user_can_authenticate(user)), None)


@compiled
def _users(user_id: int) -> QuerySet[User]:
    return User.objects.filter(pk=user_id)
