"""The page on which a filer says what the plant has."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.draft_content import content_of_draft
from apps.declarations.views.lookups import refusals_shown
from apps.plant.equipment_form import EquipmentForm
from apps.plant.services import NotAdded, add_equipment
from apps.plant.views.steps import greenhouse_draft
from apps.support.accounts.acting import person, posted, refusal_shown
from apps.support.ui.keeping import kept_values


@refusals_shown
def equipment_page(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = greenhouse_draft(request, declaration_id)
    declaration, content, data = draft.declaration, content_of_draft(draft), posted(request)
    typed = data or kept_values(request) or QueryDict()
    if data and "search" not in data:
        form = EquipmentForm(draft, content, data)
        if form.is_valid() and not (form.wanted or content.entries):
            form.add_error(None, _("Tick at least one thing that the establishment has."))
        if form.is_valid():
            with refusal_shown(form):
                _tell(request, add_equipment(person(request), declaration, form.wanted, timezone.now()))
                return redirect("plant:next", declaration_id)
    else:
        # A search keeps the ticks, and judges none of them.
        initial = {name: values if name.endswith("-fuels") else values[-1] for name, values in typed.lists()}
        form = EquipmentForm(draft, content, None, initial=initial)
    query = typed.get("query", "")[:80].strip()
    items = form.items(query)
    context = {
        "declaration": declaration,
        "content": content,
        "form": form,
        "query": query,
        "proposed": [item for item in items if item.is_proposed],
        "others": [item for item in items if not item.is_proposed],
        "is_none_found": all(item.is_hidden for item in items),
    }
    return render(request, "plant/equipment.html", context)


def _tell(request: HttpRequest, not_added: NotAdded) -> None:
    """Someone who meant to add a second meter must not think that they have."""
    unchanged = _("Already in the declaration, and left as it is: %(names)s. To add one, raise its number.")
    revised = _("Already in the declaration, and changed as you answered: %(names)s. To add one, raise its number.")
    for words, entries in ((unchanged, not_added.unchanged), (revised, not_added.revised)):
        if entries:
            messages.info(request, words % {"names": ", ".join(str(each.name) for each in entries)})
