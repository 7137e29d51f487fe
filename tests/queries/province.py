"""A fictional province. One establishment lives ten years through the real services, and SQL copies its rows."""

from dataclasses import dataclass
from datetime import UTC, datetime

from allauth.account.models import EmailAddress
from django.db import connection, transaction
from django.utils import timezone

from apps.declarations.models import Decision, Declaration, Event, Grant, SealedCopy, Status, Submission, Version
from apps.facilities.models import Establishment, Operator, Region, Sector
from apps.ministry.review.campaign.upkeep import count_standings, rebuild
from apps.ministry.review.checks.running import check_stale_cases
from apps.ministry.review.lists.stored_figures import draw_figures
from apps.ministry.review.models import Case, StoredStanding, YearTotals
from apps.ministry.review.register.publishing import publish_year
from apps.support.accounts.models import AuditEvent, Membership, Organization, Role, User
from apps.support.storage.files import store
from apps.verification.models import Body, Mandate
from tests.accounts.factories import make_ministry_member
from tests.declarations.factories import GAS, Plant, make_plant
from tests.verification.factories import make_firm, make_mandate, pdf_bytes

SOURCES = 5
ESTABLISHMENTS_TO_A_BODY = 30
FIRST_COPIED_PERSON = 1_000_000


@dataclass
class Province:
    plant: Plant
    analyst: User
    mandate: Mandate
    draft: Declaration
    published_year: int
    size: int = 1

    @transaction.atomic
    def grow_to(self, size):
        """Each copy has its own operator, people, filings, cases and logs, and shares the frozen documents."""
        for model, where, columns in _copies(self):
            self._copy(model, where, columns, size)
        self.size = size
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
        count_standings(YearTotals.objects.values_list("year", flat=True))

    def _copy(self, model, where, changed, size):
        fields = [field for field in model._meta.concrete_fields if not field.generated]
        names = [field.column for field in fields if field is not model._meta.auto_field or field.column in changed]
        values = [changed.get(name, f't."{name}"') for name in names]
        quoted = ", ".join(f'"{name}"' for name in names)
        with connection.cursor() as cursor:
            cursor.execute(
                f"INSERT INTO {model._meta.db_table} ({quoted}) SELECT {', '.join(values)} "
                f"FROM {model._meta.db_table} t, generate_series({self.size + 1}, {size}) n WHERE {where}"
            )


def found_province(years=10):
    """Every year is accepted but the last, which awaits its reviewer and its verifier. This year is a draft."""
    plant, analyst = make_plant(name="Usine fictive"), make_ministry_member(Role.ANALYST, Role.ADMINISTRATOR)
    this_year, pdf = timezone.localdate().year, store(pdf_bytes())
    for year in range(this_year - years, this_year):
        now = datetime(year + 1, 1, 1, 12, tzinfo=UTC)
        version = plant.sign(_draft(plant, year), now)
        SealedCopy.objects.create(submission=version.submission, pdf=pdf, sealed_at=now)
        if year < this_year - 1:
            Decision.objects.create(version=version, status=Status.ACCEPTED, decided_by=analyst, at=now)
            publish_year(analyst, year, now, shows_imported=True)
    rebuild(timezone.localdate())
    draw_figures(timezone.localdate())
    check_stale_cases()
    return Province(plant, analyst, make_mandate(version, firm=make_firm()), _draft(plant, this_year), this_year - 2)


def _draft(plant, year):
    declaration = plant.start(year)
    for number in range(1, SOURCES + 1):
        plant.add(declaration, inputs=GAS | {"quantity": f"{number}00000"}, name=f"Chaudière {number}")
    return declaration


def _copies(province):
    """For each table: the rows to copy, and the SQL of the columns that differ in copy number `n`."""
    plant, establishment = province.plant, province.plant.establishment
    operator, people = f"'{establishment.operator_id}'", f"({plant.preparer.pk}, {plant.signatory.pk})"
    filed = _listed(establishment.declarations.filter(in_force__isnull=False))
    versions = _listed(Version.objects.filter(declaration__establishment=establishment))

    def own(*names):
        return {name: f"md5(t.{name}::text || n)::uuid" for name in names}

    def person(*names):
        copied = f"{FIRST_COPIED_PERSON} + 2 * n + (t.{{0}} = {plant.signatory.pk})::int"
        return {name: f"CASE WHEN t.{name} IN {people} THEN {copied.format(name)} ELSE t.{name} END" for name in names}

    def earlier(name):
        return {name: f"t.{name} - n * interval '1 minute'"}

    def among(choices):
        return f"(ARRAY{choices.values})[1 + mod(n, {len(choices.values)})]"

    name, email = "t.name || ' ' || n", {"email": "n || '.' || t.email"}
    placed = {"name": name, "sector": among(Sector), "region": among(Region)}
    described = placed | {"npri_id": "(100000 + n)::text"}
    standing = placed | {"operator_name": "t.operator_name || ' ' || n", "searched": "t.searched || ' ' || n"}
    case = {
        "name": name,
        "folded_name": "t.folded_name || ' ' || n",
        "searched": standing["searched"],
        "risk": "mod(n, 7)",
    }
    any_day = {"at": "t.at - mod(n * 37, 3650) * interval '1 day'"}
    body = f"'{province.mandate.body_id}'"
    opens_a_body, rank = f"mod(n, {ESTABLISHMENTS_TO_A_BODY}) = 0", f"(n - mod(n, {ESTABLISHMENTS_TO_A_BODY}))"
    held_by = f"CASE WHEN {rank} = 0 THEN {body}::uuid ELSE md5({body} || {rank})::uuid END"
    return [
        (Organization, f"id = {operator}", own("id") | {"name": name}),
        (Operator, f"organization_id = {operator}", own("organization_id") | {"neq": "(2200000000 + n)::text"}),
        (Organization, f"id = {body} AND {opens_a_body}", own("id") | {"name": name}),
        (Body, f"organization_id = {body} AND {opens_a_body}", own("organization_id")),
        (User, f"id IN {people}", person("id") | own("public_id") | email),
        (EmailAddress, f"user_id IN {people}", person("user_id") | email),
        (Membership, f"user_id IN {people}", person("user_id") | own("organization_id")),
        (Establishment, f"id = '{establishment.pk}'", own("id", "operator_id") | described),
        (Declaration, f"id IN {filed}", own("id", "establishment_id", "in_force_id")),
        (Version, f"id IN {versions}", own("id", "declaration_id", "operator_id") | person("frozen_by_id")),
        (
            Submission,
            f"version_id IN {versions}",
            own("version_id")
            | person("submitted_by_id")
            | earlier("received_at")
            | {"receipt": "t.receipt || '-' || n"},
        ),
        (SealedCopy, f"submission_id IN {versions}", own("submission_id")),
        (Decision, f"version_id IN {versions}", own("version_id")),
        (Case, f"declaration_id IN {filed}", own("declaration_id", "version_id") | earlier("received_at") | case),
        (
            StoredStanding,
            f"establishment_id = '{establishment.pk}'",
            own("establishment_id", "declaration_id", "version_id") | standing,
        ),
        (Event, f"declaration_id IN {filed}", own("declaration_id") | person("actor_id")),
        (AuditEvent, f"organization_id = {operator}", own("organization_id") | person("actor_id") | any_day),
        (Grant, f"declaration_id IN {filed}", own("declaration_id") | {"organization_id": held_by}),
        (
            Mandate,
            f"id = '{province.mandate.pk}'",
            own("id", "declaration_id", "operator_id", "version_id") | {"body_id": held_by},
        ),
    ]


def _listed(rows):
    return "({})".format(", ".join(f"'{key}'" for key in rows.values_list("pk", flat=True)))
