"""The demo's establishments: three small ones that burn fuel, and one for each of seven sectors."""

import re
from calendar import isleap
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

from apps.declarations.draft_content import content_of_draft
from apps.declarations.models import Declaration, ImportedYear, Version
from apps.declarations.services import drafts, sources
from apps.facilities.models import Establishment
from apps.protocols.declaration import read_json
from apps.protocols.greenhouse.result import GreenhouseResult
from apps.signature_requests.services import send
from apps.support.demo.accounts import limit_plant_account
from apps.support.demo.dates import in_may_after, is_past_deadline, last_year, year_in_progress
from apps.support.demo.filing import account, make_establishment, prepare, submit
from apps.support.ui.dates import day_in_quebec

# The year of the files in plants/.
PLANTS_YEAR = 2025
YEARS = re.compile(r'(?<=")20[0-9]{2}(?=-[0-9]{2})|(?:(?<=_in": ")|(?<=_year": "))20[0-9]{2}')
OUTSIDE_THE_MARKET = ("landfill",)
SHARE_OF_MONTH = (12, 12, 10, 8, 6, 6, 5, 6, 6, 8, 10, 11)
HEAT_OF_QUARTER = ("0.03802", "0.03789", "0.03795", "0.03811")
# The ministry has recorded no status for these.
PRESUMED = ("electricity_importer",)
PLANTS: dict[str, dict[str, Any]] = {
    "smelter": {
        "name": "Aluminerie fictive",
        "sector": "aluminium",
        "naics_code": "331313",
        "activities": "Production d’aluminium de première fusion",
        "processes": "Cuves à anodes précuites, four de cuisson, fonderie",
        "region": "02",
    },
    "cement_plant": {
        "name": "Cimenterie fictive",
        "sector": "cement",
        "naics_code": "327310",
        "activities": "Fabrication de clinker et de ciment",
        "processes": "Deux fours rotatifs, parc à charbon",
        "region": "14",
    },
    "refinery": {
        "name": "Raffinerie fictive",
        "sector": "refining",
        "naics_code": "324110",
        "activities": "Raffinage de pétrole",
        "processes": "Distillation, craquage catalytique, reformage, torches",
        "region": "06",
    },
    "paper_mill": {
        "name": "Papetière fictive",
        "sector": "pulp_and_paper",
        "naics_code": "322112",
        "activities": "Fabrication de pâte kraft",
        "processes": "Four de récupération, four à chaux, chaudière à écorces",
        "region": "04",
    },
    "electricity_importer": {
        "name": "Négoce d’électricité fictif",
        "sector": "electricity_trade",
        "region": "06",
        "activities": "Achat et vente d’électricité",
        "has_site": False,
        "npri_id": "",
    },
    "mine": {
        "name": "Mine de fer fictive",
        "sector": "mining",
        "naics_code": "212210",
        "activities": "Extraction de minerai de fer et bouletage",
        "processes": "Fosse, concentrateur, four de durcissement",
        "region": "09",
    },
    "landfill": {
        "name": "Lieu d’enfouissement fictif",
        "sector": "landfill",
        "naics_code": "562210",
        "activities": "Enfouissement de matières résiduelles",
        "processes": "Cellules, captage du biogaz, torchère",
        "region": "12",
    },
}


def load_small_emitters(now: datetime) -> list[Version]:
    """The cannery has a draft to sign, the greenhouses a year to carry over, and the bakery its first year to start."""
    year = year_in_progress(now)
    cannery = make_establishment(
        "Conserverie fictive", naics_code="311420", region="16", activities="Mise en conserve de légumes"
    )
    greenhouses = make_establishment("Serres fictives", naics_code="111419", region="17", activities="Culture en serre")
    make_establishment("Boulangerie fictive", naics_code="311814", region="13", activities="Cuisson de pain")
    limit_plant_account(cannery)
    filed = []
    for past, gas in zip(range(year - 3, year), (7_420_000, 7_915_000, 7_168_000), strict=True):
        for establishment, scale in ((cannery, 1), (greenhouses, Decimal("0.8"))):
            filed.append(
                submit(prepare(establishment, _boilers(past, gas * scale), in_may_after(past, 4)), in_may_after(past))
            )
    corrected_at = min(in_may_after(year - 1) + timedelta(days=90), now)
    submit(_correction(filed[-1].declaration, corrected_at), corrected_at)
    if is_past_deadline(now):
        # The current year is kept month by month and cannot be signed yet, so the draft to sign is a correction.
        prepare(cannery, _boilers(year, 7_640_500, months=day_in_quebec(now).month - 1), now)
        ready = _correction(filed[-2].declaration, now)
    else:
        ready = prepare(cannery, _boilers(year, 7_640_500), now)
    send(account("preparateur"), ready, now, signatory=account("signataire"), message="Les factures sont rapprochées.")
    return filed


def load_plants(now: datetime) -> dict[str, Version]:
    filed, year = {}, last_year(now)
    for day, (key, details) in enumerate(PLANTS.items(), 12):
        status = "outside" if key in OUTSIDE_THE_MARKET else "covered"
        market = [] if key in PRESUMED else [{"status": status, "first_year": year - 1}]
        establishment = make_establishment(**details, market=market)
        declaration = prepare(establishment, _plant(key, year), min(in_may_after(year, 4), now))
        _import_earlier_years(establishment, declaration)
        filed[key] = submit(declaration, min(in_may_after(year, day), now))
    return filed


def _plant(key: str, year: int) -> dict[str, Any]:
    """Its file, with every year and date moved to suit `year`."""
    text = (Path(__file__).parent / "plants" / f"{key}.json").read_text(encoding="utf-8")
    moved = YEARS.sub(lambda found: str(int(found[0]) + year - PLANTS_YEAR), text)
    if isleap(year):
        moved = re.sub(r"(?m)^(.*-02-)28(.*,\n)", r"\g<0>\g<1>29\2", moved)
    return read_json(moved.encode()) | {"report_year": year}


def _boilers(year: int, gas: Decimal | int, months: int = 12) -> dict[str, Any]:
    periods = [
        {
            "start": f"{year}-{at + 1:02}-01",
            "quantity": Decimal(gas) * share / 100,
            "heat_value": HEAT_OF_QUARTER[at // 3],
        }
        for at, share in enumerate(SHARE_OF_MONTH[:months])
    ]
    boilers = {"fuel": "natural_gas", "use": "industrial", "flowmeter": "billing", "periods": periods}
    stocks = {"consumption": "stocks", "purchases": "182.4", "opening_stock": "41", "closing_stock": "37.5"}
    leaks = {
        "ground": "no_protocol",
        "basis": "mass_balance",
        "explanation": "Recharges inscrites au registre d’entretien.",
    }
    return {
        "report_year": year,
        "sources": [
            {
                "name": "Chaudières, gaz naturel",
                "method": "qc1.measured_heat_value",
                "installation": "Chaufferie",
                "inputs": boilers,
            },
            {
                "name": "Chaudière d’appoint, mazout",
                "method": "qc1.default_heat_value",
                "installation": "Chaufferie",
                "inputs": {"fuel": "light_fuel_oil_2", "use": "industrial", **stocks},
            },
            {
                "name": "Réfrigération",
                "method": "other.reported",
                "installation": "Entrepôt",
                "inputs": leaks | {"emissions": [{"gas": "HFC-134a", "tonnes": "0.085"}]},
            },
        ],
    }


def _correction(declaration: Declaration, now: datetime) -> Declaration:
    preparer = account("preparateur")
    oil = drafts.start_correction(preparer, declaration, now).sources.get(method="qc1.default_heat_value")
    sources.save_source(preparer, oil, None, now, inputs=oil.inputs | {"purchases": "214.9"})
    notice = {
        "differences": "Les achats de mazout passent de 182,4 à 214,9 kL.",
        "circumstances": "Une livraison de décembre a été facturée en février.",
        "remedies": "Les bons de livraison sont maintenant rapprochés des factures.",
    }
    drafts.save_draft(preparer, declaration, None, now, notice=notice)
    return declaration


def _import_earlier_years(establishment: Establishment, declaration: Declaration) -> None:
    result = content_of_draft(declaration.draft).result
    assert isinstance(result, GreenhouseResult)
    for years_ago, percent in enumerate((97, 103, 99, 106) if result.total_co2e else (), 1):
        total, biomass = result.total_co2e * percent // 100, int(result.biomass_co2) * percent // 100
        ImportedYear.objects.create(
            establishment=establishment,
            year=declaration.year - years_ago,
            total_co2e=total,
            verification_co2e=result.verification_co2e * percent // 100,
            gases={"CO2": str(total - biomass)},
            biomass_co2=biomass,
        )
