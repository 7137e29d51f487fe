"""A fictional coal plant: a registered unit, a submitted report, a draft, and an application awaiting its decision."""

from datetime import date, datetime, timedelta
from typing import Any

from apps.declarations.models import Declaration, Draft
from apps.declarations.services import documents, drafts
from apps.other_reports.coal_units.content import content_on
from apps.other_reports.coal_units.models import Filing, Unit
from apps.other_reports.coal_units.services import decisions, filings
from apps.protocols.declaration import read_declaration
from apps.support.demo.dates import in_may_after, year_in_progress
from apps.support.demo.filing import account, make_establishment, submit
from apps.support.storage.files import store
from apps.support.ui.dates import day_in_quebec


def load(now: datetime) -> None:
    year = year_in_progress(now)
    unit = _register(year - 1)
    submit(_report(unit, year - 1, in_may_after(year - 1, 4)), in_may_after(year - 1))
    _report(unit, year, now)
    application = filings.start_filing(account("preparateur"), unit, "emergency", now)
    filings.attach(
        account("preparateur"),
        application,
        store("Avis fictif de l’exploitant du réseau.".encode()),
        "avis-du-reseau.txt",
        "proof",
    )
    values = {
        "arose_on": str(day_in_quebec(now) - timedelta(4)),
        "circumstance": "event",
        "disruption": "Un verglas fictif a mis hors service deux lignes de transport.",
        "benefit": "Arrêter le captage du CO₂ libère 40 MW pour le réseau.",
    }
    _sign(application, values, now)


def _register(year: int) -> Unit:
    then = in_may_after(year - 1)
    plant = make_establishment(
        "Centrale fictive au charbon",
        sector="electricity_generation",
        naics_code="221112",
        activities="Production d’électricité",
    )
    filing = filings.add_unit(account("preparateur"), plant, "Groupe fictif 1", then)
    (operator,) = filing.values["responsible_persons"]
    partner = {
        "name": "Placements fictifs ltée",
        "address": "9, rue Fictive, Ville-Fictive",
        "role": "owner",
        "share": "40",
    }
    values = filing.values | {
        "unit": filing.values["unit"] | {"commissioned": "1970-06-01", "capacity_mw": "300", "province": "QC"},
        "responsible_persons": [operator | {"role": "both", "share": "60"}, partner],
    }
    _sign(filing, values, then)
    decisions.assign_number(account("federal"), filing, "FICTIF-001", then + timedelta(2))
    return Unit.objects.get(pk=filing.unit_id)


def _sign(filing: Filing, values: dict[str, Any], now: datetime) -> None:
    filings.save_filing(account("preparateur"), filing, None, values)
    filings.sign(
        account("signataire"), filing, content_on(filing, day_in_quebec(now)).sha256, now, factors=["password"]
    )


def _report(unit: Unit, year: int, now: datetime) -> Declaration:
    first = not unit.establishment.declarations.exists()
    weeks = [
        {
            "start": str(date(year, 1, 1) + timedelta(7 * week)),
            "quantity": 14_200 + (week * 37 + year) % 23 * 100,
            "carbon_content": f"0.{590 + week * 7 % 21}",
        }
        for week in range(52)
    ]
    coal = {"state": "solid", "name": "Charbon bitumineux", "standard": "ASTM D5373", "periods": weeks}
    oil = {
        "fuel": "distillate_2",
        "basis": "default",
        "why_default": "Le fournisseur ne le mesure pas.",
        "quantity": "850",
    }
    electricity = {
        "gross_gwh": "2000",
        "auxiliary_gwh": "150",
        "hours": "7900",
        "plant_gross_gwh": "2000",
        "plant_auxiliary_gwh": "150",
    }
    attribution = {"attribution": "first", "attribution_method": "Tout est attribué au seul groupe de la centrale."}
    file = {
        "regime": "federal_coal",
        "report_year": year,
        "electricity": electricity | (attribution if first else {"attribution": "same"}),
        "captured": [{"operation": "stored", "tonnes": "1000000", "site": "Aquifère fictif"}],
        "devices": [
            {
                "name": "Bascule du convoyeur",
                "calibrated": f"{year}-04-15",
                "previous": f"{year - 1}-04-20",
                "margin": "1",
            }
        ],
        "sources": [
            {"name": "Charbon", "method": "coal.carbon_content", "inputs": coal},
            {"name": "Mazout d’allumage", "method": "coal.heat_value", "inputs": oil},
            {"name": "Calcaire", "method": "coal.sorbent", "inputs": {"sorbent": "10000"}},
        ],
    }
    declaration = filings.start_report(account("preparateur"), unit, year, "", now)
    drafts.fill_draft(Draft.objects.get(declaration=declaration), read_declaration(file))
    proof = store(f"Attestation fictive de séquestration, {year}.".encode())
    documents.attach_document(account("preparateur"), declaration, proof, "sequestration.txt", now)
    return declaration
