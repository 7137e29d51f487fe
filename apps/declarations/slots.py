from django.http import HttpRequest
from django.utils.translation import gettext as _

from apps.declarations.access import (
    EDITORS,
    declarations_filed_by,
    declarations_visible_to,
    regimes_reviewed_by,
    versions_signed_for,
)
from apps.declarations.history import years_chart
from apps.declarations.records import Records
from apps.declarations.regimes import all_regimes
from apps.declarations.voidings import started_declarations
from apps.declarations.years import years_to_start
from apps.facilities.models import Establishment
from apps.facilities.selectors import establishments_operated_by
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.acting import person
from apps.support.ui.slots import Panel, fills


@fills("establishment", order=10)
def declarations_of(request: HttpRequest, establishment: Establishment) -> Panel:
    declarations = list(started_declarations(declarations_visible_to(request.user)).filter(establishment=establishment))
    operates = establishments_operated_by(request.user).filter(pk=establishment.pk).exists()
    if not operates and not declarations_filed_by(request.user).filter(establishment=establishment).exists():
        declarations = [declaration for declaration in declarations if declaration.in_force_id or declaration.voided_at]
    startable = [regime for regime in all_regimes() if years_to_start(person(request), establishment, regime)]
    edits = operates and establishments_operated_by(request.user, *EDITORS).filter(pk=establishment.pk).exists()
    # The present operator gets every year's totals; a former one, only those that it declared.
    sees_all = operates or GREENHOUSE_GASES in regimes_reviewed_by(request.user)
    own_years = {declaration.year for declaration in declarations if declaration.regime == GREENHOUSE_GASES}
    records = Records([establishment.pk])
    history = [past for past in records.history(establishment.pk) if sees_all or past.report_year in own_years]
    determined = records.determinations[establishment.pk]
    signed = versions_signed_for(request.user).filter(declaration__establishment=establishment)
    kept = signed.exclude(declaration__in=declarations).select_related("declaration", "submission__voiding")
    context = {
        "establishment": establishment,
        "declarations": declarations,
        "kept": kept.order_by("-declaration__year", "-number") if establishment.operated_since else [],
        "determinations": [determined[past.report_year] for past in history if past.report_year in determined],
        "startable": startable,
        "only_administers": operates and not edits,
        "trend": years_chart(_("Greenhouse gas emissions by year"), history),
    }
    return Panel("declarations/_of_establishment.html", context)
