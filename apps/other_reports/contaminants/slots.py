from django.http import HttpRequest

from apps.declarations.access import regimes_administered_by
from apps.declarations.content import Content
from apps.declarations.models import Declaration
from apps.other_reports.contaminants.opening import is_on
from apps.protocols.contaminants.schedules import AIR_CONTAMINANTS
from apps.support.ui.slots import Panel, fills


@fills("editions")
def switch(request: HttpRequest) -> Panel | None:
    kept = AIR_CONTAMINANTS in regimes_administered_by(request.user)
    return Panel("contaminants/_switch.html", {"is_on": is_on()}) if kept else None


@fills("draft", order=10)
def provisional(request: HttpRequest, declaration: Declaration, content: Content) -> Panel | None:
    return Panel("contaminants/_provisional.html", {}) if declaration.regime == AIR_CONTAMINANTS else None
