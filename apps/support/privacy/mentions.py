"""Finding a person's name or address in any text of the database, whatever its table."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_

from django.apps import apps
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Model
from django.db.models.functions import Cast
from django.db.models.lookups import Regex

from apps.declarations.models import FrozenDocument
from apps.facilities.models import Establishment, Tenure
from apps.support.accounts.models import Organization, User
from apps.support.background.models import OutgoingMail
from apps.support.privacy.identity import Identity
from apps.verification.models import Mandate

TEXT_FIELDS = (models.CharField, models.TextField, models.JSONField, ArrayField)
# Accounts and sessions are dealt with by their owner, and the others hold no one's words.
UNSEARCHED = ("accounts.User", "sessions.", "contenttypes.", "auth.", "storage.")
# Where government staff can be named, for any establishment.
REVIEW_TABLES = {
    "declarations.Event",
    "declarations.Question",
    "declarations.Answer",
    "declarations.Decision",
    "review.Note",
}


@dataclass(frozen=True)
class Mention:
    """`by_name` says that the row is close enough to the person for their name in it to be taken as theirs."""

    row: Model
    columns: list[str]
    by_name: bool


def mentions_of(person: User, identity: Identity) -> Iterator[Mention]:
    """An address counts anywhere. A name counts only where the person worked: elsewhere it is a namesake's."""
    workplaces = _workplaces(person)
    is_staff = any(isinstance(each, Organization) and each.kind in each.GOVERNMENT_KINDS for each in workplaces)
    for model in apps.get_models():
        columns = [field.attname for field in model._meta.concrete_fields if isinstance(field, TEXT_FIELDS)]
        if not columns or model._meta.label.startswith(UNSEARCHED):
            continue
        matches = (models.Q(Regex(Cast(column, models.TextField()), identity.sought)) for column in columns)
        for row in model._default_manager.filter(reduce(or_, matches)).iterator(chunk_size=20):
            by_name = (is_staff and model._meta.label in REVIEW_TABLES) or _belongs_to(row, workplaces)
            if found := [column for column in columns if identity.is_in(getattr(row, column), names=by_name)]:
                yield Mention(row, found, by_name)


def _workplaces(person: User) -> set[Model]:
    """The person, every organization that they were in, and the establishments that those sold or verified."""
    organizations = Organization.objects.filter(pk__in=person.memberships.values("organization"))
    sold = Tenure.objects.filter(operator__organization__in=organizations).values("establishment")
    verified = Mandate.objects.filter(body__organization__in=organizations).values("declaration__establishment")
    return {person, *organizations, *Establishment.objects.filter(models.Q(pk__in=sold) | models.Q(pk__in=verified))}


def _belongs_to(row: Model, workplaces: set[Model]) -> bool:
    seen, waiting = set(), [row]
    while waiting:
        if (each := waiting.pop()) in workplaces:
            return True
        if each not in seen:
            seen.add(each)
            waiting += _owners(each)
    return False


def _owners(row: Model) -> list[Model]:
    if isinstance(row, OutgoingMail):
        return list(Organization.objects.filter(memberships__user__email=row.to))
    if isinstance(row, FrozenDocument):
        links = [link for link in row._meta.get_fields(include_hidden=True) if isinstance(link, models.ManyToOneRel)]
        return [each for link in links for each in link.related_model._default_manager.filter(**{link.field.name: row})]
    keys = [field for field in row._meta.concrete_fields if isinstance(field, models.ForeignKey)]
    return [owner for key in keys if key.related_model is not FrozenDocument and (owner := getattr(row, key.name))]
