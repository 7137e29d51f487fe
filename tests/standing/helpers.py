from datetime import date

from django.utils import timezone

from apps.facilities.models import Establishment
from apps.facilities.services.changes import record_change
from apps.ministry.review.desk import decisions
from apps.standing.derive import standing_of
from apps.verification.models import Mandate
from apps.verification.services.following import check_version_handed_over, not_on_version_in_force
from tests.declarations.factories import make_plant
from tests.facilities.factories import DESCRIPTION, make_operator
from tests.review import helpers


def in_english(plant):
    for person in (plant.preparer, plant.signatory):
        person.language = "en"
        person.save()
    return plant


def standing(plant, year=2016):
    return standing_of(Establishment.objects.get(pk=plant.establishment.pk), year, timezone.localdate())


def work():
    """What the worker does, but for sealing."""
    for mandate in not_on_version_in_force(Mandate.objects.all()):
        check_version_handed_over(mandate.pk, timezone.now())
    helpers.work()


def corrected(plant, version, *tonnes):
    return plant.sign(plant.correct(version.declaration, *tonnes))


def void(analyst, version):
    decisions.void(analyst, version.declaration, version.pk, "Filed in error", timezone.now())


def send_back(analyst, version, reason="Diesel is missing"):
    decisions.request_correction(analyst, version.declaration, version.pk, reason, timezone.now())


def sell(analyst, plant, day=date(2016, 7, 1)):
    """Gives the buyer's people, once they have entered the contacts that left with the seller."""
    record_change(analyst, plant.establishment, make_operator(), day, reason="Sold", now=timezone.now())
    Establishment.objects.filter(pk=plant.establishment.pk).update(**DESCRIPTION)
    return in_english(make_plant(Establishment.objects.get(pk=plant.establishment.pk)))


def subjects(user):
    return [mail.subject for mail in helpers.mail_to(user)]
