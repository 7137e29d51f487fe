from collections.abc import Iterator
from itertools import islice

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.numbers import format_number
from apps.common.tabular.writing import Written, to_csv, to_xlsx
from apps.common.text import current_language
from apps.ministry.review.access import require_campaigns
from apps.ministry.review.lists.forms import ExportForm
from apps.ministry.review.lists.inventory import inventories, inventory_table
from apps.ministry.review.lists.late import late_entries, late_table
from apps.ministry.review.lists.market import market_entries, market_table
from apps.ministry.review.lists.potentials import DECLARED
from apps.support.ui.downloads import attachment

# The product's own limit: a workbook is written in the web process, many times more slowly than a CSV file.
MOST_WORKBOOK_ROWS = 50_000


def exports_page(request: HttpRequest) -> HttpResponse:
    require_campaigns(request.user)
    return render(request, "lists/exports.html", {"form": ExportForm(request.GET)})


# Or whatever it counts first would stay locked while the file is written.
@transaction.non_atomic_requests
def download(request: HttpRequest, name: str, extension: str) -> HttpResponse:
    require_campaigns(request.user)
    form = ExportForm(request.GET)
    if form.is_valid():
        title, stem, rows = _table(name, form)
        if extension == "csv":
            return attachment(to_csv(rows, current_language()), stem, extension)
        if len(listed := list(islice(rows, MOST_WORKBOOK_ROWS + 1))) <= MOST_WORKBOOK_ROWS:
            return attachment(to_xlsx({title: listed}), stem, extension)
        message = _("This list has more than %(count)s rows. Download it as CSV, or choose fewer years.")
        form.add_error(None, message % {"count": format_number(MOST_WORKBOOK_ROWS, current_language())})
    return render(request, "lists/exports.html", {"form": form}, status=400)


def _table(name: str, form: ExportForm) -> tuple[str, str, Iterator[list[Written]]]:
    """Its title, its file's name and its rows."""
    years, today = form.years(), timezone.localdate()
    span = {"years": "-".join(map(str, sorted({years[0], years[-1]})))}
    if name == "market":
        stem = _("verified-emissions-%(years)s") % span
        return _("Verified emissions"), stem, market_table(market_entries(years, today))
    if name == "late":
        return _("Late and unverified"), _("late-%(years)s") % span, late_table(late_entries(years, today))
    potentials = form.chosen_potentials()
    stem = _("inventory-%(years)s") % span + ("" if potentials.key == DECLARED else f"-{potentials.key}")
    return _("Inventory"), stem, inventory_table(inventories(years, today, potentials), potentials)
