from django.http import HttpRequest

from apps.declarations.access import EDITORS
from apps.support.accounts.roles import held_by
from apps.support.ui.slots import Panel, fills

STARTING_A_YEAR = {"ui:home", "facilities:establishment", "declarations:start"}


@fills("page_end")
def what_to_gather(request: HttpRequest) -> Panel | None:
    route = request.resolver_match
    if route and route.view_name in STARTING_A_YEAR and held_by(request.user, *EDITORS):
        return Panel("help/_gather_link.html", {})
    return None
