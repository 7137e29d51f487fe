from django.utils import timezone

from apps.ministry.review.lists.stored_figures import draw_figures, stale_years
from tests.api.helpers import caller
from tests.declarations.factories import make_plant
from tests.lists.helpers import address, determined, file_with_capture
from tests.review.helpers import load, text_of

UPDATING = "still being counted"


def figures(desk, year):
    draw_figures(timezone.localdate())
    return desk.get(address("figures", year=year))


def test_each_breakdown_adds_up_to_the_total(analyst, desk):
    file_with_capture(make_plant(sector="cement", region="03"), 2021)
    determined(analyst, make_plant(sector="cement", region="06").establishment, 30000, year=2021)
    load("G1,Lime,,327410,2021,CO2,15000,", "G1,Lime,,327410,2020,CO2,12000,")
    response = figures(desk, 2021)
    rows = {section["key"]: section["rows"] for section in response.context["sections"]}
    found = {key: {row.key: round(row.amounts[-1]) for row in own} for key, own in rows.items()}
    assert found == {
        "sector": {"cement": 53489, "lime": 15000},
        "region": {"06": 30000, "03": 23489, "": 15000},
        "fuel": {"determination": 30000, "none": 20210, "imported": 15000, "natural_gas": 3778}
        | {"rounding": 1, "capture": -500},
        "gas": {"CO2": 38256, "determination": 30000, "CH4": 212, "N2O": 20, "rounding": 1},
        "origin": {"determined": 30000, "declared": 23489, "imported": 15000},
    }
    assert {sum(row.amounts[-1] for row in own) for own in rows.values()} == {68489}
    assert (rows["sector"][1].amounts, rows["sector"][1].percent) == ([12000, 15000], 25)
    given = caller(analyst)("GET", "/review/figures/2021").json()
    assert (given["total_co2e"], given["groups"]["sector"][0]["co2e"], given["up_to_date"]) == (68489, "53489", True)


def test_the_largest_changes_set_apart_those_that_came_or_went(desk):
    years = {"Up": (10000, 30000), "Slightly up": (50000, 51000), "Down": (40000, 14000), "Gone": (90000, None)}
    years["New"] = (None, 70000)
    load(
        *(
            f"{name},{name},,,{year},CO2,{tonnes},"
            for name, pair in years.items()
            for year, tonnes in zip((2015, 2016), pair, strict=True)
            if tonnes
        )
    )
    response = figures(desk, 2016)
    assert [[(each.name, each.tonnes) for each in rows] for _title, rows in response.context["changes"]] == [
        [("Up", 20000), ("Slightly up", 1000)], [("Down", -26000)], [("New", 70000)], [("Gone", -90000)],
    ]  # fmt: skip
    # From 100,000 t to 95,000 t.
    assert response.context["percent_in_both_years"] == -5
    assert "1 expected establishment has not filed" in text_of(response)


def test_the_page_says_when_it_is_behind_and_the_worker_catches_up(plant, desk):
    first = plant.file(12000, year=2015)
    plant.file(13000)
    assert UPDATING in text_of(desk.get(address("figures", year=2016)))
    draw_figures(timezone.localdate(), most_versions=1)
    assert list(stale_years()) == [2015]
    assert UPDATING not in text_of(figures(desk, 2016))
    plant.sign(plant.correct(first.declaration, 12400))
    assert UPDATING in text_of(desk.get(address("figures", year=2016)))
    assert figures(desk, 2016).context["figures"].increases[0].tonnes == 600
    assert "No establishment has a figure" in text_of(figures(desk, 2012))
