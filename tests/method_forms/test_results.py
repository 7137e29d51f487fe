from decimal import Decimal
from io import BytesIO

import pytest
from django.template.loader import render_to_string
from django.utils import translation
from lxml import html
from pypdf import PdfReader

from apps.common.text import Text
from apps.protocols.engine.registry import all_methods
from apps.protocols.engine.results import Finding, Item, Series
from apps.support.method_forms.templatetags.results import citation, formula, tonnes, unit
from apps.support.method_forms.year_chart import year_chart
from apps.support.sealing.rendering import render_pdf
from tests.protocols.helpers import run
from tests.sealing.test_rendering import elements


@pytest.fixture(autouse=True)
def _english():
    with translation.override("en"):
        yield


def leaves(latex):
    return [(leaf.tag, leaf.text) for leaf in html.fromstring(formula(latex)).xpath("//mi | //mn | //mo")]


def boiler():
    return run("qc1.default_heat_value", fuel="natural_gas", use="industrial", quantity="1000000")


def test_words_stay_whole_and_french_has_a_decimal_comma():
    with translation.override("fr"):
        found = leaves("Q_sec = Quantité × 3.664")
    assert found == [("mi", "Q"), ("mi", "sec"), ("mo", "="), ("mi", "Quantité"), ("mo", "×"), ("mn", "3,664")]
    assert leaves("3.664") == [("mn", "3.664")]


@pytest.mark.parametrize(
    "typed", ["<b>x</b>", r"\text{<b>}", r"\href{x}{y}", r"\color{red}x", "x_{", r"\frac<b>", "&lt;b"]
)
def test_a_symbol_holding_a_person_s_text_gives_no_markup_of_theirs(typed):
    shown = html.fromstring(f"<p>{formula(typed)}</p>")
    assert not shown.xpath("//b | //@href | //@style | //@mathcolor")


def test_every_equation_is_set_as_mathematics():
    for equation in {equation for method in all_methods() for equation in method.equations}:
        shown = formula(equation.formula)
        assert "<math" in shown, equation.formula
        assert "\\" not in shown, equation.formula


@pytest.mark.parametrize(
    ("cited", "english", "french"),
    [
        ("6.2 (1)", "s. 6.2 (1)", "art. 6.2 (1)"),
        ("6.1, 6.6", "ss. 6.1, 6.6", "art. 6.1, 6.6"),
        ("A.M. 2010, 15", "A.M. 2010, s. 15", "A.M. 2010, art. 15"),
        ("QC.1.3.1", "QC.1.3.1", "QC.1.3.1"),
        ("1-3", "1-3", "1-3"),
        ("Sch./ann. 4, 3 (c)", "Sch. 4, 3 (c)", "ann. 4, 3 (c)"),
        ("SOR-DORS/2012-167, 22", "SOR/2012-167, s. 22", "DORS/2012-167, art. 22"),
    ],
)
def test_a_section_is_cited_as_one(cited, english, french):
    assert citation(cited).replace("\xa0", " ") == english
    with translation.override("fr"):
        assert citation(cited).replace("\xa0", " ") == french


def test_a_small_amount_is_never_shown_as_zero():
    assert [tonnes(Decimal(amount)) for amount in ("0.000004", "0", "1234.5")] == ["0.000004", "0.000", "1,234.500"]
    assert unit("kg CH4/t") == "kg CH₄/t"


def test_each_gas_leads_to_the_step_that_gave_it():
    page = html.fromstring(render_to_string("method_forms/_source_result.html", {"source": boiler()}))
    steps = {
        row.findtext("th"): page.get_element_by_id(row.xpath(".//a/@href")[0][1:]).text_content()
        for row in page.xpath("//table[contains(@class, 'amounts')]/tbody/tr")
    }
    assert list(steps) == ["CO₂", "CH₄", "N₂O"]
    assert "Equation 1-1 " in steps["CO₂"]
    assert "Table 1-1" in steps["CO₂"]
    assert "N₂O" in steps["N₂O"]


def test_a_finding_says_its_severity_in_words():
    found = Finding(code="x", severity="breach", message=Text.of("Late"), source="<b>", justification="Flood")
    shown = html.fromstring(render_to_string("method_forms/_findings.html", {"findings": [found]})).text_content()
    assert " ".join(shown.split()) == "Breach of a rule · <b> Late Justification: Flood"


def test_items_that_differ_by_their_month_share_a_label():
    items = [Item(Text.of(f"Factor: {month}"), Decimal(1), "t") for month in ("May", "June", "July")]
    shown = render_to_string("method_forms/_items.html", {"items": [*items, Item(Text.of("Sold: lime"), None)]})
    assert " ".join(html.fromstring(shown).text_content().split()) == "Factor May 1 t June 1 t July 1 t Sold: lime —"


def test_the_chart_names_its_gaps():
    days = [None if day in (58, 59, 60, 365) else Decimal(5) for day in range(366)]
    chart = year_chart(Series(label=Text.of("CO₂"), unit="t", days=days, gap_days=[58, 59, 60, 365]))
    assert chart.gap_periods == ["Feb 28 – Mar 1", "Dec 31"]
    assert chart.bars.count("M") == 362


def test_a_result_prints(settings, tmp_path):
    (tmp_path / "result.html").write_text(
        '<html lang="en"><title>Result</title>'
        '<link rel="stylesheet" href="method_forms/print.css">'
        '{% include "method_forms/_source_result.html" with for_print=True show_inputs=True %}'
    )
    settings.TEMPLATES = [settings.TEMPLATES[0] | {"DIRS": [*settings.TEMPLATES[0]["DIRS"], tmp_path]}]
    pdf = PdfReader(BytesIO(render_pdf("result.html", {"source": boiler()}, language="en")))
    spoken = [tag["/Alt"] for tag in elements(pdf.root_object["/StructTreeRoot"]["/K"]) if tag["/S"] == "/Formula"]
    assert "CO 2 = Combustible × PCS × FE × 0.001" in spoken
    assert "Combustible×PCS×FE×0.001" in "".join("".join(page.extract_text() for page in pdf.pages).split())
