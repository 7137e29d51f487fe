from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _

from apps.common.tabular.writing import to_csv, to_xlsx
from apps.common.text import current_language
from apps.standing.portfolio import Portfolio
from apps.standing.portfolio_figures import table_of
from apps.support.ui.downloads import attachment


def export(request: HttpRequest, extension: str) -> HttpResponse:
    portfolio, title = Portfolio(request, timezone.now()), _("Establishments")
    rows = table_of(portfolio)
    content = to_csv(rows, current_language()) if extension == "csv" else to_xlsx({title: rows})
    return attachment(content, f"{slugify(title)}-{portfolio.today}", extension)
