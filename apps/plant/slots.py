from django.http import HttpRequest
from django.utils import timezone

from apps.declarations.content import Entry
from apps.declarations.draft_content import edition_of
from apps.declarations.models import DraftSource, Version
from apps.declarations.regimes import regime_of
from apps.declarations.years import years_to_start
from apps.plant.choosing import explain
from apps.plant.sheet.parts import fits_the_sheet
from apps.protocols.engine.registry import GREENHOUSE_GASES, method_in
from apps.support.accounts.acting import person
from apps.support.ui.slots import Panel, fills


@fills("source", order=10)
def way_onward(request: HttpRequest, source: DraftSource, entry: Entry) -> Panel | None:
    declaration, edition = source.draft.declaration, edition_of(source.draft)
    if declaration.regime != GREENHOUSE_GASES:
        return None
    method = method_in(edition, source.method)
    context = {
        "declaration": declaration,
        "source": source,
        "is_on_sheet": fits_the_sheet(source, edition),
        "is_calculated": entry.result.calculated,
        "explanation": method and explain(method, source.inputs, edition, declaration.year),
    }
    return Panel("plant/_of_source.html", context)


@fills("receipt", order=90)
def current_year(request: HttpRequest, version: Version) -> Panel | None:
    declaration, year = version.declaration, timezone.localdate().year
    if declaration.regime != GREENHOUSE_GASES or declaration.year != year - 1:
        return None
    if year not in years_to_start(person(request), declaration.establishment, regime_of(GREENHOUSE_GASES)):
        return None
    return Panel("plant/_current_year.html", {"establishment": declaration.establishment, "year": year})
