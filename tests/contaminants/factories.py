from django.utils import timezone

from apps.other_reports.contaminants.opening import set_open
from tests.editions.factories import administrator, publish

AIR = "air_contaminants"
ROWS = {
    code: {"label": {"en": en, "fr": fr}, "values": {"threshold": tonnes}, "citations": {"threshold": "Example"}}
    for code, en, fr, tonnes in [
        ("SO2", "Sulphur dioxide", "Dioxyde de soufre", "64.06"),
        ("NOx", "Nitrogen oxides", "Oxydes d’azote", "30"),
        ("PM2.5", "Fine particles", "Particules fines", "0"),
    ]
}
LISTING = {"extends": "air-2024", "first_year": 2024, "tables": {"A": {"rows": ROWS}}}


def by_factor(factor="5", quantity="6000", unit="kL", **row):
    emissions = [{"contaminant": "NOx", "factor": factor, "origin": "Test handbook, table 3"} | row]
    return {"activity": "Oil burnt", "unit": unit, "quantity": quantity, "emissions": emissions}


def turn_on():
    publish(**LISTING)
    set_open(administrator(), timezone.now(), on=True)
