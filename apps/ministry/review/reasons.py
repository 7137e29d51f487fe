from django.utils.translation import gettext as _

from apps.common.errors import RefusedError


def required_reason(reason: str) -> str:
    if not reason.strip():
        raise RefusedError(_("Give a reason."))
    return reason
