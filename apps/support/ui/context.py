from typing import Any

from django.conf import settings
from django.http import HttpRequest


def site(request: HttpRequest) -> dict[str, Any]:
    return {
        "service": {
            "body": settings.OPERATING_BODY_NAME,
            "logo": settings.OPERATING_BODY_LOGO,
            "support": settings.SUPPORT_EMAIL,
            "demo": settings.DEMO,
        }
    }
