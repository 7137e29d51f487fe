from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.declarations.content import Content
from apps.declarations.models import Declaration, Version
from apps.support.ui.slots import Link, fills


@fills("draft")
def workbook_link(request: HttpRequest, declaration: Declaration, content: Content) -> Link:
    return Link(_("Work in a workbook or a file"), reverse("exchange:files", args=[declaration.pk]))


@fills("version")
def results_link(request: HttpRequest, version: Version) -> Link:
    label = _("Download the inputs, factors and results (XLSX)")
    return Link(label, reverse("exchange:version_workbook", args=[version.pk]))
