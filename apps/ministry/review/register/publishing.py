from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.ministry.review.access import require_campaigns
from apps.ministry.review.models import Publication
from apps.ministry.review.reasons import required_reason
from apps.ministry.review.report_years import first_year
from apps.support.accounts import audit
from apps.support.accounts.models import User

PUBLISHED = {
    True: Text(
        "{year} published in the register, with imported totals", "{year} publiée au registre, avec les totaux importés"
    ),
    False: Text(
        "{year} published in the register, without imported totals",
        "{year} publiée au registre, sans les totaux importés",
    ),
}


@transaction.atomic
def publish_year(user: User, year: int, now: datetime, *, shows_imported: bool) -> Publication:
    """From then on, a declaration of that year is public once it is accepted."""
    require_campaigns(user)
    if not first_year() <= year < timezone.localdate(now).year:
        raise RefusedError(_("Only a year that is over, from %(year)s on, can be published.") % {"year": first_year()})
    choice = {"shows_imported": shows_imported}
    publication = Publication.objects.update_or_create(
        year=year, defaults=choice, create_defaults=choice | {"published_at": now}
    )[0]
    audit.record(user, "register.published", PUBLISHED[shows_imported].format(year=year), publication)
    return publication


@transaction.atomic
def withdraw_year(user: User, publication: Publication, reason: str) -> None:
    require_campaigns(user)
    words = Text("{year} withdrawn from the register", "{year} retirée du registre").format(year=publication.year)
    audit.record(user, "register.withdrawn", words, publication, reason=required_reason(reason))
    publication.delete()
