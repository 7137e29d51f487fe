from collections import defaultdict
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
import weasyprint
from django.core.exceptions import ValidationError
from django.template import Context, RequestContext, Template
from django.utils import translation
from django.utils.safestring import SafeString
from lxml import html

from apps.support.accounts.models import User
from apps.support.ui import charts, slots
from apps.support.ui.forms import DateField, DecimalField
from apps.support.ui.paging import page_of


@pytest.fixture
def render(rf):
    def render(source, language="fr", path="/", **values):
        request = rf.get(path)
        request.user = User()
        with translation.override(language):
            text = Template("{% load ui %}" + source).render(RequestContext(request, values))
        return text.replace("\N{NO-BREAK SPACE}", " ").replace("\N{NARROW NO-BREAK SPACE}", " ")

    return render


@pytest.mark.parametrize(
    ("source", "value", "french", "english"),
    [
        ("number:1", "1234.55", "1 234,6", "1,234.6"),
        ("number:1", Decimal("0.000004"), "0,000004", "0.000004"),
        ("number", 0, "0", "0"),
        ("number", None, "—", "—"),
        ("localized", {"en": "Coal", "fr": "<b>"}, "&lt;b&gt;", "Coal"),
        ("day", date(2024, 3, 11), "11 mars 2024", "March 11, 2024"),
        ("day", "2024-06-02T03:59:00Z", "1er juin 2024", "June 1, 2024"),
        ("moment", "2024-06-02T03:59:00Z", "1er juin 2024 à 23 h 59 HAE", "June 1, 2024 at 11:59 p.m. EDT"),
        (
            "moment",
            datetime(2024, 1, 5, 14, tzinfo=UTC),
            "5 janvier 2024 à 9 h 00 HNE",
            "January 5, 2024 at 9:00 a.m. EST",
        ),
    ],
)
def test_filters(render, source, value, french, english):
    assert [render("{{ x|" + source + " }}", language, x=value) for language in ("fr", "en")] == [french, english]


@pytest.mark.parametrize("language", ["fr", "en"])
@pytest.mark.parametrize(("typed", "read"), [("12,5", "12.5"), ("1 234,5", "1234.5"), ("0", "0"), ("1.234", "1.234")])
def test_a_decimal_is_read_and_shown_again_exactly(language, typed, read):
    field = DecimalField()
    with translation.override(language):
        assert field.clean(typed) == field.clean(field.prepare_value(Decimal(read))) == Decimal(read)


def test_a_date_whose_order_is_unsure_is_refused():
    assert DateField().clean("2024-06-01") == date(2024, 6, 1)
    with pytest.raises(ValidationError):
        DateField().clean("01/06/2024")


def test_pagination_keeps_the_search(render, rf):
    page = page_of(rf.get("/?page=2"), range(60))
    shown = html.fromstring(render("{% pagination page %}", path="/?q=a%26b&page=2", page=page))
    assert shown.xpath("//a[@rel]/@href") == ["?q=a%26b&page=1", "?q=a%26b&page=3"]
    assert "26 à 50 sur 60" in shown.text_content()


def test_slots_show_panels_and_links_and_mark_the_current_one(render, monkeypatch):
    monkeypatch.setattr(slots, "_fillers", defaultdict(dict))
    slots.fills("navigation")(lambda request: [slots.Link("A", "/a/"), slots.Link("B", "/a/b/")])
    slots.fills("x")(lambda request, name: [slots.Link(name, "/n/"), slots.Panel("ui/head.html", {})])
    assert html.fromstring(render("{% navigation %}", path="/a/b/c/")).xpath("//a[@aria-current]/text()") == ["B"]
    shown = render('{% slot "x" name=name %}', name="<b>")
    assert shown.index("site.css") < shown.index('<a href="/n/">&lt;b&gt;</a>')


def test_bars_are_in_proportion_and_their_labels_stay_text(render):
    shown = html.fromstring(render("{% chart c %}", c=charts.bars("Sources", [("<b>", "200"), ("Kiln", 50)])))
    assert shown.xpath(f"//rect[@fill='{charts.COLOURS[0]}']/@width") == ["360.0", "90.0"]
    assert shown.xpath("//tbody//th/text()") == ["<b>", "Kiln"]
    assert not shown.xpath("//b | //*[@style]")


def test_a_long_label_is_cut_but_still_readable():
    assert ">" + "Chaudière" * 4 in charts.bars("Sources", [("Chaudière" * 10, 1)]).svg


def test_columns_stack_under_their_threshold_and_a_missing_year_is_not_zero(render):
    chart = charts.columns("Years", {"CO2": {2020: 30, 2022: 50}, "CH4": {2020: 20}}, threshold=("Limit", 100))
    shown = html.fromstring(render("{% chart c %}", c=chart))
    # The axis ends at 100, and is 238 units high.
    assert shown.xpath("//svg[@role]/rect/@height") == ["71.4", "47.6", "119.0"]
    assert shown.xpath(f"//svg[@role]/path[@stroke='{charts.ALERT}']/@d") == ["M34 14.0H520"]
    assert shown.xpath("//tbody//td/text()") == ["30", "20", "50", "—", "—", "—", "50", "—", "50"]


@pytest.mark.parametrize("series", [{}, {"CO2": {2020: 0}}, {"CO2": {2020: "-3", 2021: "0.000004"}}])
def test_weasyprint_draws_any_chart_without_complaint(render, caplog, series):
    source = render('{% chart c table="shown" %}', c=charts.columns("Years", series))
    assert weasyprint.HTML(string=source).write_pdf().startswith(b"%PDF")
    assert not [record for record in caplog.records if record.name == "weasyprint"]


def test_a_block_drawn_once_follows_its_values_and_its_language_and_sees_nothing_else():
    block = Template(
        '{% load i18n %}{% once name=who %}{% translate "Home" %} {{ name }}{% if other %}!{% endif %}{% endonce %}'
    )

    def drawn(who, language="en"):
        with translation.override(language):
            return block.render(Context({"who": who, "other": True}))

    assert [drawn(SafeString("<b>")), drawn("<b>"), drawn("A"), drawn("A", "fr")] == [
        "Home <b>",
        "Home &lt;b&gt;",
        "Home A",
        "Accueil A",
    ]
