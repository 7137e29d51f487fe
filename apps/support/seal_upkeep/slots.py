from django.http import HttpRequest
from django.utils import timezone

from apps.support.accounts.models import Role
from apps.support.accounts.roles import is_ministry
from apps.support.seal_upkeep.notices import notices
from apps.support.ui.slots import Panel, fills


@fills("home", order=1)
def seal_notices(request: HttpRequest) -> Panel | None:
    found = notices(timezone.now()) if is_ministry(request.user, Role.ADMINISTRATOR) else []
    return Panel("seal_upkeep/_notices.html", {"notices": found}) if found else None
