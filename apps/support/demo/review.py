"""Files in each state of review, and the ministry's acts for the rest of the demo."""

from datetime import date, datetime, time, timedelta

from django.utils import timezone

from apps.declarations.models import Declaration, Question
from apps.declarations.regimes import regime_of
from apps.declarations.services import drafts, sources
from apps.facilities.models import Establishment, Region
from apps.ministry.review.campaign.excuses import excuse_lateness
from apps.ministry.review.campaign.upkeep import rebuild
from apps.ministry.review.checks.running import check_stale_cases
from apps.ministry.review.desk import decisions, internal, questions
from apps.ministry.review.desk.cases import version_in_force
from apps.ministry.review.history.loading import keep_file, load_history
from apps.ministry.review.register.publishing import publish_year
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.models import Organization
from apps.support.demo.dates import year_in_progress
from apps.support.demo.filing import account, make_establishment, submit
from apps.support.storage.files import store

# For each file: its name, its region and its cubic metres of natural gas.
PLANTS = {
    "asked": ("Brasserie fictive", Region.MONTREAL, 12_900_000),
    "answered": ("Laiterie fictive", Region.CENTRE_DU_QUEBEC, 7_400_000),
    "to_correct": ("Fonderie fictive", Region.MONTEREGIE, 5_600_000),
    "late": ("Scierie fictive", Region.LAURENTIDES, 6_100_000),
    "voided": ("Teinturerie fictive", Region.ESTRIE, 6_800_000),
}


def accept(declaration: Declaration, now: datetime) -> None:
    """As the reviewer of its regime, with a reason if something stands in the way."""
    declaration.refresh_from_db()
    federal = regime_of(declaration.regime).reviewers == Organization.Kind.FEDERAL
    reason = "Acceptée malgré la réserve, pour la démonstration." if decisions.concerns(declaration) else ""
    reviewer = account("federal" if federal else "analyste")
    decisions.accept(reviewer, declaration, version_in_force(declaration).pk, now, reason=reason)


def publish(year: int, now: datetime) -> None:
    """With imported totals. The register and the campaign are current when it returns."""
    publish_year(account("analyste"), year, now, shows_imported=True)
    rebuild(timezone.localdate(now))


def load(now: datetime) -> None:
    analyst, today = account("analyste"), timezone.localdate(now)
    year = year_in_progress(now) - 1
    on_time, late = _morning(date(year + 1, 5, 20)), min(_morning(date(year + 1, 6, 9)), now)
    places = {key: make_establishment(name, region=region) for key, (name, region, _) in PLANTS.items()}
    accept(_file(places["asked"], year - 1, 8_200_000, _morning(date(year, 5, 20))), _morning(date(year, 6, 20)))
    files = {
        key: _file(places[key], year, gas, late if key == "late" else on_time) for key, (*_, gas) in PLANTS.items()
    }
    then = min(late + timedelta(days=3), now)

    internal.assign(analyst, [files["asked"], files["answered"]], analyst, then)
    internal.add_note(analyst, files["asked"], "Forte hausse, et juste sous le seuil de vérification.", then)
    _ask(files["asked"], "La consommation de gaz a beaucoup augmenté. Qu’est-ce qui l’explique?", then)
    question = _ask(files["answered"], "Pouvez-vous fournir le relevé annuel du distributeur?", then)
    statement = store("Relevé fictif : 7 400 000 m³\n".encode()), "releve-fictif.txt"
    questions.answer_question(
        account("preparateur"), question, "Le voici.", min(then + timedelta(days=2), now), [statement]
    )
    reason = "Le propane des fours de maintien n’est pas déclaré."
    decisions.request_correction(analyst, files["to_correct"], version_in_force(files["to_correct"]).pk, reason, then)
    excuse_lateness(analyst, places["late"], year, "Inondation des bureaux à la fin de mai.", then)
    reason = "Transmise pour le mauvais établissement, selon l’exploitant."
    decisions.void(analyst, files["voided"], version_in_force(files["voided"]).pk, reason, then)

    load_history(analyst, keep_file(analyst, _history(year), "historique-fictif.csv"), now)
    rebuild(today)
    check_stale_cases()


def _morning(day: date) -> datetime:
    return datetime.combine(day, time(10), timezone.get_default_timezone())


def _file(establishment: Establishment, year: int, cubic_metres: int, at: datetime) -> Declaration:
    preparer = account("preparateur")
    declaration = drafts.start_declaration(preparer, establishment, GREENHOUSE_GASES, year, at)
    inputs = {"fuel": "natural_gas", "use": "industrial", "quantity": str(cubic_metres), "flowmeter": "billing"}
    sources.add_source(preparer, declaration, at, name="Chaudières", method="qc1.default_heat_value", inputs=inputs)
    submit(declaration, at)
    return declaration


def _ask(declaration: Declaration, text: str, at: datetime) -> Question:
    analyst = account("analyste")
    source_id = version_in_force(declaration).summary["year"]["sources"][0]["id"]
    question = questions.write_question(analyst, declaration, text, at, source_id=source_id)
    questions.send_questions(analyst, declaration, [question.pk], at)
    return question


def _history(year: int) -> bytes:
    rows = ["id,name,naics_code,city,region,year,gas,tonnes"]
    for back, co2 in enumerate((41_200, 43_900, 40_150, 38_700), 1):
        start = f"FICTIF-1,Usine de chaux fictive (sans exploitant),327410,Ville-Fictive,14,{year - back}"
        rows += [f"{start},CO2,{co2}", f"{start},CH4,1.5", f"{start},N2O,0.4"]
    return "\n".join(rows).encode()
