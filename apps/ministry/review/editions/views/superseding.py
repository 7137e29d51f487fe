from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from apps.ministry.review.editions.views.changing import asking_to_change
from apps.ministry.review.editions.views.lookups import stored_subject
from apps.protocols.editions.superseding import with_rules_lacked


def add_later_rules(request: HttpRequest, edition_id: str) -> HttpResponse:
    subject = stored_subject(request, edition_id)[0]
    title, submit = _("Add the later rules to this edition?"), _("Add the later rules")
    intro = _("Its own changes are kept. The page of changes and effects then lists what was added.")
    return asking_to_change(
        request, subject, lambda edition, base: with_rules_lacked(edition), title, submit, subject.url(), intro=intro
    )
