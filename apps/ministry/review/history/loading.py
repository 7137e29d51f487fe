"""Loading history: a plan, which the preview shows, then all of it or nothing."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal, localcontext
from functools import cache
from uuid import UUID

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.common.errors import RefusedError
from apps.common.numbers import plain
from apps.common.text import Text
from apps.declarations.models import Declaration, ImportedYear
from apps.declarations.services.imported_years import FIGURES, save_imported_years
from apps.facilities.models import Establishment
from apps.facilities.record import record_changed
from apps.facilities.services.establishments import save_imported_establishments
from apps.ministry.editions.governing import governing_edition
from apps.ministry.review.access import require_campaigns
from apps.ministry.review.checks.years import family_of
from apps.ministry.review.history.duplicates import Pair, described_establishments, possible_duplicates
from apps.ministry.review.history.reading import BIOMASS, DESCRIBED, FAMILIES, History, Problem, read_history
from apps.ministry.review.history.sectors import sector_of
from apps.ministry.review.models import FormerIdentifier, HistoryFile, Publication, StoredStanding
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.greenhouse.gases import co2e_of
from apps.protocols.greenhouse.result import whole_tonnes, without_residue
from apps.protocols.values import ARITHMETIC
from apps.standing.standing import Origin
from apps.support.accounts import audit
from apps.support.accounts.models import User
from apps.support.background.locks import Lock
from apps.support.storage.files import read, safe_filename, store

LOADED = Text(
    "History loaded. Establishments added: {establishments}; years added: {added}; years replaced: {replaced}",
    "Historique chargé. Établissements ajoutés : {establishments}; années ajoutées : {added}; années remplacées : "
    "{replaced}",
)


@dataclass
class Plan:
    history: History
    added: list[Establishment] = field(default_factory=list)
    # Unclaimed, and described otherwise by this file.
    updated: list[Establishment] = field(default_factory=list)
    # Already on record, and recognized by their NPRI number.
    linked: list[Establishment] = field(default_factory=list)
    years_added: list[ImportedYear] = field(default_factory=list)
    years_replaced: list[ImportedYear] = field(default_factory=list)
    years_unchanged: int = 0
    # A declaration prevails over these.
    years_declared: int = 0
    years_of_duplicates: int = 0
    # Year, establishments, tonnes.
    by_year: list[tuple[int, int, int]] = field(default_factory=list)
    # For each year that is published with its imported totals: how many would appear or change there.
    made_public: dict[int, int] = field(default_factory=dict)
    # Those in which an establishment of this file is.
    duplicates: list[Pair] = field(default_factory=list)

    def warnings(self) -> list[str]:
        return [
            ngettext(
                "%(year)s is published with its imported totals: %(count)s establishment’s figures will appear or "
                "change in the public register at once.",
                "%(year)s is published with its imported totals: %(count)s establishments’ figures will appear or "
                "change in the public register at once.",
                count,
            )
            % {"year": year, "count": count}
            for year, count in self.made_public.items()
        ]

    def summary(self) -> list[tuple[str, int]]:
        return [
            (_("Rows read"), self.history.rows),
            (_("Rows left out, for years before the regulation"), self.history.rows_too_early),
            (_("New establishments"), len(self.added)),
            (_("Unclaimed establishments updated"), len(self.updated)),
            (_("Establishments recognized by their NPRI number"), len(self.linked)),
            (_("Possible duplicates"), len(self.duplicates)),
            (_("Yearly totals added"), len(self.years_added)),
            (_("Yearly totals replaced"), len(self.years_replaced)),
            (_("Yearly totals unchanged"), self.years_unchanged),
            (_("Yearly totals over which a declaration prevails"), self.years_declared),
            (_("Yearly totals left out, for a duplicate already merged"), self.years_of_duplicates),
        ]


def plan_history(content: bytes, now: datetime) -> Plan:
    """Writes nothing."""
    plan = Plan(read_history(content, timezone.localdate(now).year))
    if not plan.history.problems:
        establishments = _plan_establishments(plan)
        _plan_years(plan, establishments)
        plan.made_public = _made_public([*plan.years_added, *plan.years_replaced])
        plan.duplicates = _duplicates(establishments.values())
    return plan


def keep_file(user: User | None, content: bytes, name: str) -> HistoryFile:
    """With no user, the caller is the management command."""
    if user:
        require_campaigns(user)
    return HistoryFile.objects.create(file=store(content), name=safe_filename(name))


@transaction.atomic
def load_history(user: User | None, kept: HistoryFile, now: datetime) -> Plan:
    """With no user, the caller is the management command."""
    if user:
        require_campaigns(user)
    Lock.HISTORY.take()
    plan = plan_history(read(kept.file), now)
    if plan.history.problems:
        raise RefusedError(_("Nothing was loaded, because the file has problems."))
    years = [*plan.years_added, *plan.years_replaced]
    save_imported_establishments(plan.added, plan.updated, [*DESCRIBED, "sector"], plan.linked)
    save_imported_years(years)
    kept.loaded_at, kept.loaded_by = now, user
    kept.save()
    words = LOADED.format(
        establishments=len(plan.added), added=len(plan.years_added), replaced=len(plan.years_replaced)
    )
    audit.record(user, "history.loaded", words, kept)
    changed = {year.establishment_id for year in years}
    record_changed(changed | {establishment.pk for establishment in plan.updated})
    return plan


def _plan_establishments(plan: Plan) -> dict[str, Establishment]:
    described = plan.history.establishments
    known = {item.external_id: item for item in Establishment.objects.filter(external_id__in=list(described))}
    former = FormerIdentifier.objects.filter(external_id__in=list(described)).select_related("establishment")
    merged = {item.external_id: item.establishment for item in former}
    in_file = Counter(values["npri_id"] for values in described.values() if "npri_id" in values)
    registered = list(Establishment.objects.filter(external_id="", npri_id__in=list(in_file)))
    on_record = Counter(item.npri_id for item in registered)
    # A number that two establishments share identifies neither.
    by_npri = {item.npri_id: item for item in registered if in_file[item.npri_id] == on_record[item.npri_id] == 1}
    for key, given in described.items():
        if key in merged:
            continue
        values = given | ({"sector": sector_of(given["naics_code"], given["name"])} if "naics_code" in given else {})
        if establishment := known.get(key):
            if not establishment.operator_id and any(getattr(establishment, name) != values[name] for name in values):
                for name, value in values.items():
                    setattr(establishment, name, value)
                plan.updated.append(establishment)
        elif establishment := by_npri.get(values.get("npri_id", "")):
            establishment.external_id, known[key] = key, establishment
            plan.linked.append(establishment)
        else:
            known[key] = Establishment(external_id=key, **values)
            plan.added.append(known[key])
    return known | {key: known.get(kept.external_id, kept) for key, kept in merged.items()}


def _plan_years(plan: Plan, establishments: dict[str, Establishment]) -> None:
    ids = [establishment.pk for establishment in establishments.values()]
    loaded = {(item.establishment_id, item.year): item for item in ImportedYear.objects.filter(establishment__in=ids)}
    in_force = Declaration.objects.filter(establishment__in=ids, regime=GREENHOUSE_GASES, in_force__isnull=False)
    declared = set(in_force.values_list("establishment", "year"))
    edition_of = cache(lambda year: governing_edition(GREENHOUSE_GASES, year))
    counts, tonnes = Counter[int](), Counter[int]()
    taken = set[tuple[UUID, int]]()
    # An establishment's own identifier first, then those of its merged duplicates.
    rows = sorted(plan.history.amounts.items(), key=lambda row: establishments[row[0][0]].external_id != row[0][0])
    for (key, year), amounts in rows:
        if twice := [gas for gas in amounts if gas not in FAMILIES and family_of(gas) in FAMILIES & amounts.keys()]:
            message = _("%(id)s, %(year)s: %(gas)s is given both alone and in its family’s total.")
            plan.history.problems.append(Problem(None, message % {"id": key, "year": year, "gas": twice[0]}))
        new = _imported_year(establishments[key], year, amounts, edition_of(year))
        old = loaded.get((new.establishment_id, year))
        # A duplicate's rows only fill a year that the establishment lacks: the merger settled the others.
        if key != new.establishment.external_id and (old or (new.establishment_id, year) in taken):
            plan.years_of_duplicates += 1
            continue
        taken.add((new.establishment_id, year))
        if old is None:
            plan.years_added.append(new)
        elif any(getattr(old, name) != getattr(new, name) for name in FIGURES):
            plan.years_replaced.append(new)
        else:
            plan.years_unchanged += 1
        plan.years_declared += (new.establishment_id, year) in declared
        counts[year] += 1
        tonnes[year] += new.total_co2e
    plan.by_year = [(year, counts[year], tonnes[year]) for year in sorted(counts, reverse=True)]


def _made_public(changed: list[ImportedYear]) -> dict[int, int]:
    years = set(Publication.objects.filter(shows_imported=True).values_list("year", flat=True))
    shown = [row for row in changed if row.year in years]
    # The register prefers these to an imported total.
    prevailing = StoredStanding.objects.filter(
        year__in=years, published_origin__in=[Origin.DECLARED, Origin.DETERMINED]
    )
    hidden = set(prevailing.values_list("establishment", "year")) if shown else set()
    return dict(sorted(Counter(row.year for row in shown if (row.establishment_id, row.year) not in hidden).items()))


def _duplicates(in_file: Iterable[Establishment]) -> list[Pair]:
    planned = {establishment.pk: establishment for establishment in in_file}
    everyone = {establishment.pk: establishment for establishment in described_establishments()} | planned
    return [pair for pair in possible_duplicates(everyone.values()) if planned.keys() & {pair.first.pk, pair.second.pk}]


def _imported_year(
    establishment: Establishment, year: int, amounts: dict[str, Decimal], edition: Edition
) -> ImportedYear:
    """Section 6.2 (1) under the year's warming potentials. The file's own CO₂ equivalent serves only for families."""
    gases = {gas: amount for gas, amount in amounts.items() if gas not in (*FAMILIES, BIOMASS)}
    families = {gas: amount for gas, amount in amounts.items() if gas in FAMILIES}
    biomass = amounts.get(BIOMASS, Decimal(0))
    with localcontext(ARITHMETIC):
        without_biomass = co2e_of(edition, gases) + sum(families.values())
        total = without_biomass + biomass
    return ImportedYear(
        establishment=establishment,
        year=year,
        total_co2e=whole_tonnes(total),
        verification_co2e=whole_tonnes(without_biomass),
        gases={gas: plain(amount) for gas, amount in gases.items()},
        co2e_only={gas: plain(amount) for gas, amount in families.items()},
        biomass_co2=without_residue(biomass),
    )
