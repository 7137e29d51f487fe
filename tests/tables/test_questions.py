"""A doubt keeps the total from being signed, and a click on a ready answer gives the right figure."""

import io

import pytest
from openpyxl import load_workbook

from tests.tables.trying import GAS, MATERIALS, MEASURED_GAS, MONTHS, STACK, VOLUMES, YEAR, cells, hourly, monthly
from tests.tabular.workbooks import marked, xlsx

HEADER = "Date,Quantité (m³)"
PLAIN = monthly(HEADER, "{d},{v}")
HALVES = monthly(HEADER, "{d},{half}")
REST = HEADER + "\n" + "".join(f"2016-{n:02}-01,{v - v // 1000}\n" for n, v in enumerate(VOLUMES, 1))
FIRST, SECOND = (monthly("", "{d},{v}", months=months) for months in (range(6), range(6, 12)))


def hiding(text, rows):
    book, output = load_workbook(io.BytesIO(xlsx(cells(text)))), io.BytesIO()
    for number in rows:
        book.active.row_dimensions[number].hidden = True
    book.save(output)
    return output.getvalue()


def by_quarter(pattern):
    """Each quarter's months, then the pattern with the quarter's last day and its sum."""
    ends = ["03-31", "06-30", "09-30", "12-31"]
    return "".join(
        monthly("", "{d},{v}", months=range(3 * n, 3 * n + 3))
        + pattern.format(ends[n], sum(VOLUMES[3 * n : 3 * n + 3]))
        for n in range(4)
    )


# The file, then the labels of the answers to click.
BILLS = {
    "a multiplier alone": (monthly("Date,Quantité (milliers)", "{d},{k}"), "10³ m³"),
    "a title against a header": ("En milliers\n" + monthly(HEADER, "{d},{k}"), "10³ m³"),
    "a unit in a note": (monthly("Date,Quantité", "{d},{k}") + "Volumes en 10³ m³\n", "10³ m³"),
    "an unclear unit in a column": (monthly("Date,Quantité,Unité", "{d},{k},Mm3"), "10³ m³"),
    "an unknown unit below": (monthly("Date,Quantité\n,mcubes", "{d},{v}"), "m³"),
    "an unknown unit in a title": ("Gaz (en mcubes)\n" + monthly("Date,Quantité", "{d},{v}"), "m³"),
    "an unknown unit in a column": (monthly("Date,Quantity,UOM", "{d},{v},CUM"), "m³"),
    "a format against a header": (xlsx(cells(PLAIN), formats={f"B{n}": '0 "GJ"' for n in range(2, 14)}), "m³"),
    "a column for each meter": (monthly("Date,Compteur 1 (m³),Compteur 2 (m³)", "{d},{half},{half}"), "Each of"),
    "a second meter": (monthly(f"{HEADER},Séchoir (m³)", "{d},{half},{half}"), "Each of"),
    "a corrected volume": (monthly(f"{HEADER},Volume corrigé (m³)", "{d},{half},{v}"), "Volume corrigé"),
    "tables side by side": (monthly(f"{HEADER},,{HEADER}", "{d},{half},,{d},{half}"), "Each of", "Each of"),
    "fuels under any header": (monthly("Date,Poste,Quantité (m³)", "{d},Gaz,{v}", "{d},Propane,{k}"), "Only “Gaz”"),
    "another fuel": (monthly("Date,Combustible,Quantité (m³)", "{d},Propane,{v}"), "Yes"),
    "two sites": (monthly("Date,Usine,Quantité (m³)", "{d},Alpha,{v}", "{d},Beta,{k}"), "Only “Alpha”"),
    "an unknown distinction": (monthly("Date,Série,Quantité (m³)", "{d},X,{half}", "{d},Y,{half}"), "All of them"),
    "a cancelled bill": (monthly(f"{HEADER},Statut", "{d},{v},Payée") + "2016-03-15,5000,Annulée", "Leave them out"),
    "an unsigned credit": (
        monthly(f"{HEADER},Type", "{d},{v},Facture").replace("770000", "775000") + "2016-03-15,5000,Crédit",
        "They are credits",
    ),
    "a ledger's credit": (
        monthly(f"{HEADER},Sens", "{d},{v},DT").replace("770000", "775000") + "2016-03-15,5000,CT",
        "They are credits",
    ),
    "a part that is another fuel": (monthly(f"{HEADER},Dont GNR (m³)", "{d},{v},{k}"), "The amounts are all"),
    "a blend": (monthly(f"{HEADER},Biodiesel (%)", "{d},{v},5"), "The amounts are all"),
    "a multiplier in a column": (monthly(f"{HEADER},Multiplicateur", "{d},{k},1000"), "No: read it in 10³ m³"),
    "a dated total": (PLAIN + "2016-12-31,7140000", "It is counted in"),
    "dated subtotals": (f"{HEADER}\n" + by_quarter("2016-{},{}\n"), "It is counted in"),
    "a total that is off": (monthly(f"Ligne,{HEADER}", "F,{d},{v}") + "Total,2016-12-31,7000000", "It is counted in"),
    "a meter that is the sum": (
        monthly("Date,Compteur,Volume (m³)", "{d},A,{half}", "{d},B,{half}", "{d},Principal,{v}"),
        "It is counted in",
    ),
    "a rounded total": (PLAIN + "2016-12-31,7100000", "It is counted in"),
    "a total above its rows": (PLAIN + "Total,7640000", "The rows are right"),
    "a submeter": (monthly(f"{HEADER},Compteur", "{d},{v},Principal", "{d},{k},Sous-compteur"), "It is counted in"),
    "short years": (monthly("FY,Mois,Volume", "FY15,{m},{k}") + monthly("", "FY16,{m},{v}"), "Yes"),
    "initials that are a unit": (monthly(f"{HEADER},Saisi par", "{d},{v},MJ"), "It does not bear"),
    "one dated subtotal": (f"{HEADER}\n{FIRST}2016-06-30,3930000\n{SECOND}", "It is counted in"),
    "an opening stock": (monthly(f"{HEADER},Objet", "{d},{v},Achat") + "2016-01-01,55,Solde initial", "Leave them"),
    "a unit on another sheet": (xlsx(cells(monthly("Date,Volume", "{d},{k}")), {"N": [["Tout est en 10³ m³"]]}), "10³"),
    "two years in a title": ("Exercice 2015-2016\n" + monthly("Mois,Volume", "{m},{v}"), "All of 2016"),
    "a ticket twice": (monthly(f"{HEADER},Bon", "{d},{v},B{n}") + "2016-03-01,770000,B3", "Leave them out"),
    "dollars": (monthly("Date,Consommation ($)", "{d},{v}"), "m³"),
    "a price by another unit": (monthly("Date,Quantité,Prix ($/dam3)", "{d},{k},310"), "dam3"),
    "a unit in a remark": (
        monthly(f"{HEADER},Note", "{d},{v},").replace("880000,", "880,Volume en 10³ m³"),
        "It gives",
    ),
    "a multiplier in a title": ("Multiplicateur,1000\n" + monthly(HEADER, "{d},{k}"), "No: read it"),
    "another fuel in a title": ("Consommation de propane\n" + PLAIN, "Yes"),
    "points for thousands": (monthly("Date;Quantité (m³)", "{d};{k}.000"), "The comma"),
    "a figure with no date": (PLAIN + "Nombre de factures,12", "Leave them out"),
    "a second table": ("Gaz\n" + PLAIN + "\nMazout\n" + monthly("Date,Quantité (L)", "{d},{k}"), "Rows 3 to 14"),
    "the second table": (monthly("Date,Quantité (L)", "{d},{k}") + "\nGaz\n" + PLAIN, "Rows 17 to 28"),
    "a year above each table": (
        "Mois,Quantité (m³)\n2015\n" + monthly("", "{m},{k}") + "2016\n" + monthly("", "{m},{v}"),
        "Rows 16 to 27",
    ),
    "a remark between rows": (f"{HEADER}\n{FIRST}Nouveau contrat\n{SECOND}", "All of them"),
    "a sheet with no header": (xlsx(cells(f"{HEADER}\n{FIRST}"), {"Suite": cells(SECOND)}), "Yes, read them too"),
    "a sheet for each half": (xlsx(cells(f"{HEADER}\n{FIRST}"), {"S2": cells(f"{HEADER}\n{SECOND}")}), "Each of"),
    "a sheet for each meter": (xlsx(cells(HALVES), {"B2": cells(HALVES)}), "Each of"),
    "a hidden row": (hiding(PLAIN + "2016-03-15,5000", [14]), "No, only"),
    "a year under any header": (monthly("P,Mois,Volume", "2015,{m},{k}") + monthly("", "2016,{m},{v}"), "Yes"),
    "two years of months": (monthly("Mois,Volume", "{m},{k}") + monthly("", "{m},{v}"), "They begin in 2015"),
    "last year's title": ("Gaz 2015\n" + monthly("Mois,Volume", "{m},{v}"), "All of 2016"),
    "last year's title, across": (
        f"Gaz 2015\nMois,{','.join(MONTHS)}\nVolume,{','.join(map(str, VOLUMES))}",
        "All of 2016",
    ),
    "a running total": (monthly(HEADER, "{d},{index}"), "A running total"),
    "an index on each date": (
        f"{HEADER}\n2016-01-01,0\n" + monthly("", "{e},{index}").replace("2016-12-31", "2017-01-01"),
        "An index read on",
    ),
    "an index after each month": (f"{HEADER}\n2015-12-01,0\n" + monthly("", "{d},{index}"), "An index at the end"),
    "an old meter’s index": (
        f"{HEADER}\n2015-12-01,90000000\n"
        + "".join(f"2016-{n:02}-01,{90_000_000 + sum(VOLUMES[:n])}\n" for n in range(1, 13)),
        "An index at the end",
    ),
    "a hidden sheet": (
        marked(xlsx(cells(monthly(HEADER, "{d},{k}")), {"B2": cells(REST)}), hidden_sheet="B2"),
        "Yes, read them too",
    ),
    "a struck row": (marked(xlsx(cells(PLAIN + "2016-03-15,5000")), struck=["B14"]), "No, leave them"),
    "a comment on a header": (
        marked(xlsx(cells(monthly("Date,Quantité", "{d},{k}"))), {"B1": "A. Fictif:\nen milliers de m³"}),
        "milliers de m³",
    ),
    "a comment on a figure": (marked(xlsx(cells(PLAIN.replace("770000", "770"))), {"B4": "dam3"}), "dam3"),
    "a unit beside the total": (monthly("Date,Quantité", "{d},{k}") + "Total,7140,dam3", "dam3"),
    "a subtotal that is off": (f"{HEADER}\n{FIRST},3999999\n{SECOND}", "Leave them out"),
    "a subtotal that is off, in a further sheet": (
        xlsx(cells(f"{HEADER}\n{FIRST}"), {"S2": cells(f"{HEADER}\n{SECOND},3333333")}),
        "Each of",
        "Leave them out",
    ),
    "a date written once": (monthly(f"{HEADER},Compteur", "{d},{half},A", ",{half},B"), "They have the date"),
    "a unit that changes": (f"{HEADER}\n{FIRST}" + monthly("", "{d},{k}", months=range(6, 12)), "Yes: multiply"),
    "a share of a meter": (monthly(f"{HEADER},Part de l’usine (%)", "{d},{v},80"), "The amounts are all"),
    "a column that selects": (
        monthly(f"{HEADER},Exclure", "{d},{v},") + "2016-03-15,5000,x",
        "Leave out the rows marked",
    ),
    "a bill issued again": (
        monthly(f"{HEADER},Type", "{d},{v},Facture").replace("770000", "765000") + "2016-03-01,770000,Refacturation",
        "Yes, leave out row 4",
    ),
    "a budget": ("Budget 2016\n" + PLAIN, "These are the actual"),
    "last year in words": ("Année précédente\n" + monthly("Mois,Volume", "{m},{v}"), "All of 2016"),
    "an equivalent": (monthly("Date,Quantité (m³ éq.)", "{d},{v}"), "Yes"),
}

READINGS = {
    "a column for each stack": (hourly("Date,CO2 A (t),CO2 B (t)", "{t},6,4"), "Each of"),
    "stacks above their headers": (",Four 1,Four 2\n" + hourly("Date,CO2 (t),CO2 (t)", "{t},6,4"), "Each of"),
    "a stack that is the sum": (hourly("Date,Stack,CO2 (t)", "{t},A,6", "{t},B,4", "{t},Site,10"), "It is counted in"),
    "stacks under any header": (hourly("Date,Repère,CO2 (t)", "{t},A,6", "{t},B,4"), "All of them"),
    "a totaliser": (hourly("Date,CO2 (t)", "{t},{sum}"), "A running total"),
    "an operating time": (hourly("Date,CO2 (t/h),Temps de marche du four", "{t},20,0.5"), "Yes"),
    "a bare CO2 beside a flow": (hourly("Date,CO2,Débit (m³/h)", "{t},10,90000"), "t"),
    "a common stack": (hourly("Date,Stack,CO2 (t)", "{t},U1,4", "{t},U2,3", "{t},CS12,7", "{t},U3,3"), "It is counted"),
    "two versions of a stack": (hourly("Date,Stack,CO2 (t)", "{t},A,9", "{t},A (corrigé),10"), "Only “A (corrigé)"),
    "flags under any header": (hourly("Date,CO2 (t),X", "{t},10,ok").replace(",ok", ",Bad", 1), "It does not bear"),
}


@pytest.mark.parametrize(("source", "name"), [*((GAS, name) for name in BILLS), *((STACK, name) for name in READINGS)])
def test_a_doubt_is_asked_and_its_answer_gives_the_figure(source, name):
    content, *labels = (BILLS | READINGS)[name]
    assert "Settle it with the key" in str(source.figure(content))
    assert source.preview(content).value is None
    assert source.figure(content, **source.answered(content, *labels)) == (YEAR if source is GAS else 480)


@pytest.mark.parametrize(
    "header",
    [
        "Usage CUM",
        "Gas k m3",
        "Gaz 100 m3",
        "Gaz (cordes)",
        "Coût $",
        "Gas MMCFD",
        "Gaz m³/j",
        "Gaz par jour",
    ],
)
def test_matching_by_hand_turns_off_no_check_of_the_unit(header):
    assert '"units"' in GAS.figure(monthly(f"Date,{header}", "{d},{v}"), columns={"quantity": header})[0]


@pytest.mark.parametrize(
    "header",
    ["Volume moyen (m³)", "Pointe (m³)", "Rolling 12-month use (m3)", "Volume an dernier", "Gaz 2015 (m³)", "Montant"],
)
def test_matching_by_hand_asks_about_what_is_no_amount(header):
    content, chosen = monthly(f"Date,{header}", "{d},{v}"), {"columns": {"quantity": header}}
    assert "names another measurement" in GAS.figure(content, **chosen)[0]
    assert GAS.figure(content, **GAS.answered(content, "Yes", **chosen)) == YEAR


def test_nines_among_bills_may_be_a_fault_code():
    content = PLAIN.replace("770000", "999999")
    assert "fault code" in GAS.figure(content)[0]
    assert GAS.figure(content, **GAS.answered(content, "They are true")) == YEAR - 770_000 + 999_999
    assert "row 4" in GAS.figure(content, **GAS.answered(content, "They are fault codes"))[0]


def test_matching_by_hand_hides_no_twin_column_unless_it_names_one_of_them():
    content = hourly("Date,Masse (t),Masse cheminée 2 (t)", "{t},6,4")
    assert STACK.figure(content, **STACK.answered(content, "Each of", columns={"co2": "Masse (t)"})) == 480
    assert STACK.figure(content, columns={"co2": "Masse cheminée 2 (t)"}) == 4 * 48


def test_a_note_gives_the_unit_though_a_filter_leaves_its_row_out():
    content = monthly("Date,Produit,Quantité", "{d},Gaz,{k}", "{d},Propane,{n}") + "Volumes en 10³ m³"
    assert GAS.figure(content, **GAS.answered(content, "Only “Gaz", "10³ m³")) == YEAR


def test_a_lower_heat_value_is_not_taken_for_the_higher():
    content = monthly(f"{HEADER},PCI (MJ/m³)", "{d},{v},34")
    assert "names another measurement" in MEASURED_GAS.figure(content, columns={"heat_value": "C"})[0]


def test_a_total_is_found_at_any_length():
    content = hourly("Date,Stack,CO2 (t),Kind", "{t},A,6,", "{t},B,4,", "{t},All,10,Total", hours=8000)
    assert STACK.figure(content) == 80_000


def test_rows_folded_away_count_with_no_question():
    assert GAS.figure(hiding(PLAIN, [3, 4])) == YEAR


def test_a_fiscal_year_gives_only_its_months_of_the_report_year():
    content = monthly("Mois,Volume", "{m},{v}", months=[*range(3, 12), 0, 1, 2])
    reference = GAS.answered(content, "They begin in 2016")
    assert GAS.preview(content, **reference).interpretation.sums[0].amount == YEAR - sum(VOLUMES[:3])


@pytest.mark.parametrize(("label", "carbon"), [("Half", "0.205"), ("The limit", "0.21"), ("Zero", "0.2")])
def test_a_result_below_a_limit_of_detection(label, carbon):
    content = "Material;Quantity (t);Organic carbon (%)\nA;100000;0,2\nB;100000;<0,01\n"
    assert float(MATERIALS.figure(content, **MATERIALS.answered(content, label))) == round(float(carbon) * 3664, 2)


def test_a_small_negative_value():
    content = "Material,Quantity (t),Organic carbon (%)\nA,100000,0.2\nB,100000,-0.001\n"
    assert float(MATERIALS.figure(content, **MATERIALS.answered(content, "Zero"))) == 732.8


def test_a_heading_above_its_parts():
    content = "Material,Quantity (t),Organic carbon (%)\nCalcaire,10000,1\nCalcaire A,6000,1\nCalcaire B,4000,1\n"
    assert float(MATERIALS.figure(content, **MATERIALS.answered(content, "It is counted in"))) == 366.4


def test_an_analysis_under_another_name():
    content = monthly(f"{HEADER},PCS du labo", "{d},{v},0.038")
    assert MEASURED_GAS.figure(content, **MEASURED_GAS.answered(content, "Yes")) == YEAR


def test_a_long_column_with_no_dates_is_asked_about_once():
    (message,) = STACK.figure("Date,CO2 (t)\n" + "".join(f"lot {n},1\n" for n in range(3000)))
    assert "Many rows of column “Date” hold no date" in message


def test_a_stack_of_any_name_that_sums_two_others():
    """A day of A gives 100 + 101 + … + 123 = 2,676 t, of B 4,800 t, and of D 2,160 t."""
    content = hourly("Date,Stack,CO2 (t)", "{t},A,1{h:02}", "{t},B,200", "{t},C,3{h:02}", "{t},D,90")
    assert STACK.figure(content, **STACK.answered(content, "It is counted")) == 2 * (2676 + 4800 + 2160)


def test_carbon_matched_to_the_co2():
    content, chosen = hourly("Date,C (t)", "{t},10"), {"columns": {"co2": "B"}}
    assert float(STACK.figure(content, **STACK.answered(content, "t C", **chosen))) == round(480 * 3.664, 2)
    assert STACK.figure(hourly("Date,B (t),C (t)", "{t},4,10"), columns={"co2": "C"}) == 480


@pytest.mark.parametrize("hours", [48, 6000])
def test_zeros_beside_a_load_of_any_name(hours):
    content = hourly("Date,CO2 (t),Alim. four (t/h)", "{t},10,8{h:02}", hours=hours).replace(",10,", ",0,", 1)
    assert "show that the unit was running" in STACK.figure(content)[0]
    assert "An analyzer that has failed" in STACK.figure(content, **STACK.answered(content, "Yes"))[0]
    assert STACK.figure(content, **STACK.answered(content, "No")) == 10 * (hours - 1)
    assert STACK.figure(content.replace(",0,800", ",0,0")) == 10 * (hours - 1)


@pytest.mark.parametrize("code", ["3.4028235E+38", "-1e30", "99999999999999999999"])
def test_a_vast_value_is_a_fault_code(code):
    content = hourly("Date,CO2 (t)", "{t},10").replace("05:00,10", f"05:00,{code}", 1)
    assert "fault code" in STACK.figure(content)[0]
    (missing,) = STACK.figure(content, **STACK.answered(content, "They are fault codes"))
    assert "2016-01-01 05:00" in missing


@pytest.mark.parametrize("whole", ["Cru,10000,1.4", "Calcaire + argile,10000,1"])
def test_the_sum_of_two_materials(whole):
    """6,000 t at 1 % and 4,000 t at 2 % hold 140 t of carbon."""
    content = f"Material,Quantity (t),Organic carbon (%)\nCalcaire,6000,1\nArgile,4000,2\n{whole}\n"
    assert float(MATERIALS.figure(content, **MATERIALS.answered(content, "It is counted in"))) == 512.96


def test_a_quality_byte_is_known_by_its_values():
    content = hourly("Date,CO2 (t),Q", "{t},10,192")
    assert STACK.figure(content) == 480
    assert "may mark the quality" in STACK.figure(content.replace("10,192", "3,0", 1))[0]
