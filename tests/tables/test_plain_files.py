"""Files that leave no doubt give their figure with no question."""

import pytest

from tests.tables.trying import FLUE, GAS, MATERIALS, MEASURED_GAS, MONTHS, STACK, VOLUMES, YEAR, cells, hourly, monthly
from tests.tabular.workbooks import marked, xlsx

PLAIN = monthly("Date,Quantité (m³)", "{d},{v}")
ACROSS = ",".join(MONTHS)
THOUSANDS = ",".join(str(volume // 1000) for volume in VOLUMES)
QUARTERS = [monthly("", "{d},{v}", months=range(n, n + 3)) for n in (0, 3, 6, 9)]
SUMS = [2_540_000, 1_390_000, 1_030_000, 2_180_000]

BILLS = {
    "costs and papers": monthly(
        "No facture,Date,Quantité (m³),Montant ($),Prix ($/m³),Fournisseur,Commentaire",
        "F{n},{d},{v},{gj},0.31,Gaz Fictif,RAS",
    ),
    "a budget and last year": monthly(
        "Date,Quantité (m³),Budget (m³),Quantité 2015 (m³),Écart", "{d},{v},{gj},{half},1"
    ),
    "commas that the dollars explain": monthly("Date,Gas Used (m3),Total Due", '{d},"{v:,}","${half:,}.00"'),
    "meters C and D": monthly("Date,Compteur,Quantité (m³)", "{d},C,{half}", "{d},D,{half}"),
    "no renewable part": monthly("Date,Quantité (m³),Dont GNR (m³)", "{d},{v},0"),
    "water and power": monthly("Date,Quantité (m³),Eau (m³),Électricité (kWh),Vapeur (t)", "{d},{v},{k},{gj},{k}"),
    "indexes beside it": monthly(
        "Date,Index précédent (m³),Index actuel (m³),Multiplicateur,Volume (m³)", "{d},{index},{index},10,{v}"
    ),
    "a running total beside it": monthly("Date,Quantité (m³),Cumul (m³)", "{d},{v},{index}"),
    "the same in thousands": monthly("Date,Quantité (m³),Gaz (10³ m³)", "{d},{v},{k}"),
    "parts beside their total": monthly("Date,Four 1 (m³),Four 2 (m³),Quantité (m³)", "{d},{half},{half},{v}"),
    "two boilers": monthly("Date,Chaudière,Quantité (m³)", "{d},B1,{half}", "{d},B2,{half}"),
    "a boiler called Unit": monthly("Date,Unit,Quantity (m3)", "{d},B1,{v}"),
    "one fuel named": monthly("Date,Combustible,Site,Quantité (m³)", "{d},Gaz naturel,Usine,{v}"),
    "actual and estimated": monthly("Date,Type,Quantité (m³)", "{d},Réelle,{v}").replace("Réelle", "Estimée", 2),
    "remarks": monthly("Date,Quantité (m³),Note", "{d},{v},").replace("300000,", "300000,Arrêt total du four"),
    "a title with figures": "Chaudière de 10 MW\nCompte 2015-443\nImprimé le 2017-02-03\nRapport 2016\n\n"
    + monthly("Mois,Quantité", "{m},{v}"),
    "notes below": PLAIN + "\nTotal,7140000\nMoyenne,595000\nSource : factures en GJ et en m³\nPréparé par A. Fictif\n",
    "a total on top": PLAIN.replace("\n", "\nTotal 2016,7140000\n", 1),
    "a year for a total": PLAIN + "2016,7140000\n",
    "quarters above": "Date,Quantité (m³)\n" + "".join(f"Q{n + 1},{SUMS[n]}\n{QUARTERS[n]}" for n in range(4)),
    "bare subtotals": "Date,Quantité (m³)\n" + "".join(f"{QUARTERS[n]},{SUMS[n]}\n" for n in range(4)) + ",7140000",
    "trimestres": "Date,Quantité (m³)\n" + "".join(f"{QUARTERS[n]}{n + 1}e trimestre,{SUMS[n]}\n" for n in range(4)),
    "printed pages": "Usine fictive\n"
    + "Usine fictive\n".join(f"Date,Quantité (m³)\n{each}Page 1\n" for each in QUARTERS),
    "a total for each date": monthly("Date,Compteur,Volume (m³)", "{d},A,{half}", "{d},B,{half}", "{d},Total,{v}"),
    "a likely header": monthly("Date de facture,Volume facturé (m³),Coût ($)", "{d},{v},{k}"),
    "the fuel for a header": monthly("Mois,Gaz naturel (10³ m³),Mazout (L)", "{m},{k},{gj}"),
    "volume and energy": monthly("Mois,Consommation (m³),Consommation (GJ)", "{m},{v},{gj}"),
    "a unit above": ",10³ m³\n" + monthly("Date,Quantité", "{d},{k}"),
    "a unit in a title": "Volumes en milliers de m³\n" + monthly("Date,Quantité", "{d},{k}"),
    "a unit beside its name": "Unité :,10³ m³\n" + monthly("Date,Quantité", "{d},{k}"),
    "a multiplier below": monthly("Date,Quantité (m³)\n,(x 1000)", "{d},{k}"),
    "a unit written once": monthly("Date,Quantité,Unité", "{d},{k},").replace("910,", "910,10³ m³"),
    "a column of units under any name": monthly("Date,Quantité,Mesuré en", "{d},{k},10³ m³"),
    "units by row": monthly("Date,Quantité,UdM", "{d},{k},e3m3").replace("910,e3m3", "910000,m3"),
    "a format": xlsx(cells(monthly("Date,Quantité", "{d},{k}")), formats={f"B{n}": '0 "10³ m³"' for n in range(2, 14)}),
    "a harmless bracket": monthly("Date (AAAA-MM-JJ),Quantité (facturée) (m³)", "{d},{v}"),
    "a year written once": "Année,Mois,Quantité (m³)\n2015"
    + monthly("", ",{m},{half}")
    + "2016"
    + monthly("", ",{m},{v}"),
    "a year in a column of any name": monthly("Exercice,Mois,Quantité (m³)", "2016,{m},{v}"),
    "a reading date beside the month": monthly("Mois,Date du relevé,Quantité (m³)", "{m},2017-01-05,{v}"),
    "quarters": "Trimestre,Quantité (m³)\n" + "".join(f"T{n + 1} 2016,{SUMS[n]}\n" for n in range(4)),
    "a use and a business unit": monthly("Date,Quantité (m³),Usage,Business unit", "{d},{v},Chauffage,PULP"),
    "across, with a unit in the corner": f"10³ m³,{ACROSS}\nQuantité,{THOUSANDS}\n",
    "across, with the units last": f"Poste,{ACROSS},Unité\nQuantité,{THOUSANDS},10³ m³\n",
    "newest first": monthly("Date,Quantité (m³)", "{d},{v}", months=range(11, -1, -1)),
    "months newest first": monthly("Mois,Quantité (m³)", "{m},{v}", months=range(11, -1, -1)),
    "the next year too": PLAIN + monthly("", "{d},{half}", year=2017),
    "last year's table below": PLAIN + "\nAnnée précédente\n" + monthly("Date,Quantité (m³)", "{d},{half}", year=2015),
    "periods in words": monthly("Période,Quantité (m³)", "du 1er au {e.day} {m} 2016,{v}"),
    "periods by the day first": monthly("Période,Quantité (m³)", "{d:%d/%m/%Y}-{e:%d/%m/%Y},{v}"),
    "periods in English": monthly("Billing period,Usage (m3)", '"{d:%b} 1 - {e:%b} {e.day}, 2016",{v}'),
    "a period beside an invoice date": monthly("Date,Période,Quantité (m³)", "2017-01-15,{d} – {e},{v}"),
    "two cells, settled by the second": monthly("Du,Au,Quantité (m³)", "{d:%d/%m/%Y},{e:%d/%m/%Y},{v}"),
    "months as periods": "Période,Quantité (m³)\nJanvier à juin 2016,3930000\nJuillet à décembre 2016,3210000\n",
    "credits": PLAIN + '2016-03-15,1000\n2016-03-16,500 CR\n2016-03-17,− 250\n2016-03-18,"(250,0)"\n',
    "across, with a title": f"Gaz (en milliers de m³)\nMois,{ACROSS},Total\nQuantité,{THOUSANDS},7140\n",
    "meters with like names": monthly("Date,Compteur,Quantité (m³)", "{d},Mill,{half}", "{d},Raw mill,{half}"),
    "a part’s number": monthly("Date,Quantité (m³),Part No", "{d},{v},{n}"),
    "a hidden copy": marked(xlsx(cells(PLAIN), {"Copie": cells(PLAIN)}), hidden_sheet="Copie"),
    "harmless comments": marked(xlsx(cells(PLAIN)), {"B1": "En m³, selon les factures", "B3": "Facture de 32 680 GJ"}),
    "a struck remark": marked(xlsx(cells(monthly("Date,Quantité (m³),Note", "{d},{v},à payer"))), struck=["C2"]),
    "actuals against a budget": "Budget 2016\n" + monthly("Date,Quantité (m³),Budget (m³)", "{d},{v},{half}"),
    "each month’s share of the year": monthly("Date,Quantité (m³),Part (%)", "{d},{v},8.3"),
    "an even rise": "Date,Quantité (m³)\n" + "".join(f"2016-{n:02}-01,{530_000 + 10_000 * n}\n" for n in range(1, 13)),
    "a rise that the cost follows": "Date,Quantité (m³),Coût ($)\n"
    + "".join(f"2016-{n:02}-01,{v},{v * 3 // 10}\n" for n, v in enumerate(sorted(VOLUMES), 1)),
    "other sheets": xlsx(
        cells(PLAIN), {"Prix": cells(monthly("Date,Prix ($)", "{d},{k}")), "Notes": [["Usine fictive"], ["2016-01-05"]]}
    ),
}

READINGS = {
    "other gases and loads": hourly(
        "Date,CO2 (t),SO2 (t),NOx (kg/h),O2 (%),CO2 (%),Charge (MW),CO2e (t)", "{t},10,1,2,4,12,200,11"
    ),
    "production beside it": hourly("Date,CO2 (t),Clinker (t)", "{t},10,20"),
    "good quality": hourly("Date,CO2 (t),Code qualité", "{t},10,Good"),
    "another gas's flags": hourly("Date,CO2 (t),SO2 (kg),SO2 flag", "{t},10,1,Substitute"),
    "an operating time beside a mass": hourly("Date,CO2 (t),Temps de marche", "{t},10,0.5"),
    "a plant's total": hourly("Date,Stack,CO2 (t)", "{t},A,6", "{t},B,4", "{t},Total usine,10"),
    "a total in another column": hourly("Date,Stack,CO2 (t),Kind", "{t},A,6,", "{t},B,4,", "{t},,10,Total"),
    "a stack for each state": hourly("Date,Stack,CO2 (t)", "{t},A,5", "{t},B,3", "{t},C,2.0")
    .replace("A,5", "A,4")
    .replace("B,3", "B,4"),
    "a day written once": hourly("Date,Heure,CO2 (t)", "{d},{h},10")
    .replace("\n2016-01-01,", "\n,")
    .replace("\n2016-01-02,", "\n,")
    .replace("\n,0,", "\n2016-01-01,0,", 1)
    .replace("\n,0,", "\n2016-01-02,0,", 1),
    "UTC in a title": "Toutes les heures en UTC\n" + hourly("Date,CO2 (t)", "{t},10", hours=53),
    "UTC for an hour apart": hourly("Date,Hour (GMT),CO2 (t)", "{d},{h},10", hours=53),
    "UTC in a column": hourly("Date,Time zone,CO2 (t)", "{t},UTC,10", hours=53),
    "printed at a time in UTC": "Exported 2017-01-05 14:02 UTC\n" + hourly("Date,CO2 (t)", "{t},10"),
    "hours by their end": hourly("Date/time (hour ending),CO2 (t)", "{t},10", hours=49),
    "their end in a title": "Hourly averages - hour ending\n" + hourly("Date,CO2 (t)", "{t},10", hours=49),
    "tags above descriptions": "Tag,AI-101,AI-102\nDescription,CO2,O2\nUnits,kg/h,%\n" + hourly("", "{t},10000,4"),
    "a row for each tag": hourly("Tag,Timestamp,Value,Units,Quality", "CO2.PV,{t},10,t/h,Good", "O2.PV,{t},4,%,Bad"),
    "a likely header": hourly("Horodatage,CO2 massique (kg/h)", "{t},10000"),
    "a stack in either case": hourly("Date,Stack,CO2 (t)", "{t},Four,10").replace("Four", "FOUR ", 20),
    "a mass in two units": hourly("Date,CO2 (t),CO2 émis (kg)", "{t},10,10000"),
}


@pytest.mark.parametrize("name", BILLS)
def test_bills(name):
    assert GAS.figure(BILLS[name]) == YEAR


@pytest.mark.parametrize("name", READINGS)
def test_readings(name):
    assert STACK.figure(READINGS[name]) == 480


@pytest.mark.parametrize(
    ("header", "pattern"),
    [
        *((header, "{v}") for header in ["Chaudière principale", "FT-101", "Gaz brûlé", "GN", "Main meter", "Four 2"]),
        *(
            (header, "{v}")
            for header in [
                "Total",
                "Gas use 2016",
                "M3 LIVRES",
                "Mètres cubes livrés",
                "FT 101.PV",
                "Aile Bis (m³)",
                "Gaz (m³) (lot PR)",
            ]
        ),
        *(
            (header, "{k}")
            for header in ["GAS_E3M3", "UsageDam3", "Gas (000s m3)", "Gaz [dam³]", "m³ (milliers)", "Gas '000 m3"]
        ),
        *((header, "{k}") for header in ["Milliers de m³ de gaz", "Gas x1000 (m3)", "Gaz-10³m³", "Gaz 1000m3"]),
    ],
)
def test_a_column_matched_by_hand(header, pattern):
    assert GAS.figure(monthly(f"Date,{header}", "{d}," + pattern), columns={"quantity": header}) == YEAR


def test_each_amount_may_have_its_own_column_of_units():
    content = monthly("Date,Quantité,Unité,PCS,Unité", "{d},{k},10³ m³,38,MJ/m³")
    assert MEASURED_GAS.figure(content) == YEAR
    assert MEASURED_GAS.preview(content).value[0]["heat_value"] == "38 MJ/m³"


def test_a_row_for_each_tag_gives_a_concentration_and_a_flow():
    by_columns = hourly("Date,CO2 (%),Flow (m3/h)", "{t},12,100000")
    by_tags = hourly("Time,Tag,Value,Unit", "{t},AI-1,12,%") + hourly("", "{t},FI-2,100000,m3/h")
    assert FLUE.figure(by_tags, columns={"concentration": "AI-1 (%)", "flow": "FI-2 (m3/h)"}) == FLUE.figure(by_columns)
    assert FLUE.figure(by_columns) > 1000


def test_round_figures_that_happen_to_add_up_are_no_total():
    """2,000,000 t at 0.2 % hold 4,000 t of carbon."""
    rows = "Calcaire A,600000,0.2\nCalcaire B,400000,0.2\nSchiste,1000000,0.2\n"
    assert MATERIALS.figure(f"Material,Quantity (t),Organic carbon (%)\n{rows}") == 4000 * 3664 // 1000


def test_a_rise_from_summer_to_winter_is_no_index():
    rows = "".join(f"2016-{month:02}-01,{volume}\n" for month, volume in enumerate(sorted(VOLUMES[4:]), 5))
    assert not GAS.preview(f"Date,Quantité (m³)\n{rows}").interpretation.questions


def test_a_start_up_is_no_totaliser():
    assert STACK.figure(hourly("Date,CO2 (t)", "{t},{sum}", hours=12)) == 780


def test_fixed_shares_of_one_amount_are_no_common_stack():
    """The day gives 10 + 11 + … + 33 = 516 times 1, 2, 3 and 5 t."""
    rows = [f"2016-01-01 {h:02}:00,U{n},{(h + 10) * n}" for h in range(24) for n in (1, 2, 3, 5)]
    assert STACK.figure("\n".join(["Date,Stack,CO2 (t)", *rows])) == 516 * 11


def test_the_only_bill_may_start_last_year():
    """Of its 397 days, 366 are of 2016."""
    assert GAS.figure("Période,Quantité (m³)\n2015-12-01 au 2016-12-31,397000\n") == 366_000
