from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.support.accounts import audit
from apps.support.accounts.models import Role, User
from apps.support.accounts.roles import is_ministry
from apps.support.accounts.services.saving import save_values
from apps.support.privacy.models import Notice

WORDS = ("summary_fr", "text_fr", "summary_en", "text_en")


@transaction.atomic
def publish_notice(actor: User, now: datetime, **words: str) -> None:
    if not is_ministry(actor, Role.ADMINISTRATOR):
        raise PermissionDenied
    notice = Notice.objects.select_for_update().first() or Notice()
    if any(getattr(notice, name) != value for name, value in words.items()):
        notice.published_at = now
        changes = save_values(notice, words, WORDS)
        audit.record(actor, "privacy_notice.published", _("Privacy notice published"), notice, changes=changes)
