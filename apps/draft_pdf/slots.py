from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.declarations.content import Content
from apps.declarations.models import Declaration
from apps.support.ui.slots import Link, fills


@fills("draft")
def draft_pdf_link(request: HttpRequest, declaration: Declaration, content: Content) -> Link:
    return Link(_("Get the draft as a PDF"), reverse("draft_pdf:file", args=[declaration.pk]))
