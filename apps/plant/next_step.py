"""Where a filer should go next, so that nobody has to return to the list of tasks between two pages."""

from django.urls import reverse

from apps.declarations.carrying import is_blank
from apps.declarations.content import Content, Entry
from apps.declarations.models import Declaration
from apps.declarations.readiness import blockers
from apps.plant.sheet.parts import fits_the_sheet


def next_url(declaration: Declaration, content: Content) -> str:
    if not content.entries:
        return reverse("plant:equipment", args=[declaration.pk])
    unfinished = [entry for entry in content.entries if has_error(entry)]
    if on_sheet := next((entry for entry in unfinished if fits_the_sheet(entry.source, content.edition)), None):
        return reverse("plant:fuel_sheet", args=[declaration.pk], query={"source": on_sheet.source.id})
    if unfinished:
        query = {} if is_blank(unfinished[0], content.edition) else {"check": "1"}
        return reverse("declarations:edit_source", args=[declaration.pk, unfinished[0].source.id], query=query)
    for page in content.section_pages:
        if any(found.blocks for found in content.findings_on(page)):
            return reverse(f"declarations:{page.route}", args=[declaration.pk])
    found = blockers(declaration, content)
    return found[0].url if found else reverse("declarations:sign", args=[declaration.pk])


def has_error(entry: Entry) -> bool:
    return any(found.severity == "error" for found in entry.result.findings)
