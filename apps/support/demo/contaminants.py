"""The air contaminants regime, turned on with a list of examples."""

from datetime import datetime
from typing import Any

from apps.ministry.editions.governing import governing_edition
from apps.ministry.review.editions.services.preparing import start_edition
from apps.ministry.review.editions.services.publishing import approve_edition, propose_edition
from apps.other_reports.contaminants.opening import set_open
from apps.protocols.contaminants.schedules import AIR_CONTAMINANTS, SCHEDULE_A
from apps.protocols.editions.files import extended
from apps.signature_requests.services import send, send_back
from apps.support.demo.dates import in_may_after, year_in_progress
from apps.support.demo.filing import account, make_establishment, prepare, submit

EXAMPLE = "Exemple fictif / Fictional example"
EXAMPLES = {
    "SO2": ("Sulphur dioxide (SO₂)", "Dioxyde de soufre (SO₂)", "33"),
    "NOx": ("Nitrogen oxides (NOx)", "Oxydes d’azote (NOx)", "44"),
    "CO": ("Carbon monoxide (CO)", "Monoxyde de carbone (CO)", "55"),
    "PM": ("Particulate matter", "Particules", "11"),
    "VOC": ("Volatile organic compounds", "Composés organiques volatils", "22"),
}


def load(now: datetime) -> None:
    year = year_in_progress(now)
    _publish_examples(year - 1, now)
    set_open(account("ministere"), now, on=True)
    plant = make_establishment("Briqueterie fictive", naics_code="327120", region="16", activities="Cuisson de briques")
    submit(prepare(plant, _document(year - 1, "2400"), in_may_after(year - 1, 4)), in_may_after(year - 1))
    draft = prepare(plant, _document(year, "2150"), now)
    send(account("preparateur"), draft, now, signatory=account("signataire"))
    comments = {str(draft.draft.sources.get(name="Broyeur").identity): "Le rapport d’essai est-il joint?"}
    send_back(account("signataire"), draft, now, comments=comments)


def _publish_examples(first_year: int, now: datetime) -> None:
    base = governing_edition(AIR_CONTAMINANTS, first_year)
    rows = {
        code: {"label": {"en": en, "fr": fr}, "values": {"threshold": tonnes}, "citations": {"threshold": EXAMPLE}}
        for code, (en, fr, tonnes) in EXAMPLES.items()
    }
    changes = {
        "first_year": first_year,
        "title": {"en": "Example list and thresholds", "fr": "Liste et seuils donnés en exemple"},
        "reflects": {
            "en": f"{base.reflects.en}, with example thresholds that are not those of Schedule A",
            "fr": f"{base.reflects.fr}, avec des seuils donnés en exemple qui ne sont pas ceux de l’annexe A",
        },
        "tables": {SCHEDULE_A: {"rows": rows}},
    }
    stored = start_edition(account("ministere2"), base, extended(base, changes), now)
    propose_edition(account("ministere2"), stored, stored.sha256, now)
    approve_edition(account("ministere"), stored, stored.sha256, now)


def _document(year: int, oil: str) -> dict[str, Any]:
    balance = {
        "fuels": [{"name": "Mazout lourd", "sulphur": "1.2", "unit": "kL", "quantity": oil, "density": "970"}],
        "raw_materials": [{"name": "Schiste", "sulphur": "0.05", "unit": "t", "quantity": "60000"}],
        "products": [{"name": "Briques", "sulphur": "0.03", "unit": "t", "quantity": "55000"}],
    }
    published = {"contaminant": "CO", "factor": "0.6", "origin": "Recueil fictif, tableau 3"}
    sampled = {"contaminant": "PM", "factor": "0.12", "origin": "Rapport fictif 12", "sampled_on": f"{year}-09-15"}
    solvents = {"contaminant": "VOC", "entering": "4.2", "leaving": "1.1"}
    sources = [
        ("Four, soufre", "Four tunnel", "sulphur_balance", balance),
        (
            "Four, cheminée",
            "Four tunnel",
            "continuous_monitoring",
            {"system": "Analyseur de la cheminée 1", "emissions": [{"contaminant": "NOx", "tonnes": "47.3"}]},
        ),
        (
            "Four, brûleurs",
            "Four tunnel",
            "published_factor",
            {"activity": "Mazout brûlé", "unit": "kL", "quantity": oil, "emissions": [published]},
        ),
        (
            "Broyeur",
            "Atelier",
            "sampled_factor",
            {"activity": "Schiste broyé", "unit": "t", "quantity": "60000", "emissions": [sampled]},
        ),
        ("Dégraissage", "Atelier", "mass_balance", {"basis": "Achats et bons de reprise.", "emissions": [solvents]}),
    ]
    return {
        "regime": AIR_CONTAMINANTS,
        "report_year": year,
        "sources": [
            {"name": name, "installation": installation, "method": f"air.{method}", "inputs": inputs}
            for name, installation, method, inputs in sources
        ],
        "fuels": [{"name": "Propane des chariots", "sulphur": "0.005", "quantity": "18", "unit": "kL"}],
    }
