from tests.api.helpers import caller
from tests.declarations.factories import make_plant
from tests.lists.helpers import determined, exported, picked
from tests.review.helpers import accept, load
from tests.verification.factories import make_body, make_firm, make_report

FIGURE = "Verification figure (t CO₂e)"


def test_each_covered_emitter_with_its_opinion(analyst, desk):
    verified = make_plant(name="A verified").file(30000)
    make_report(verified, firm=make_firm(make_body("Body A")))
    accept(analyst, verified)
    make_report(make_plant(name="B negative").file(31000), "negative", firm=make_firm(make_body("Body B")))
    make_report(make_plant(name="C withheld").file(32000), "negative", transmitted=False)
    make_plant(name="D missing", covered_from=2016, covered_until=2020)
    determined(analyst, make_plant(name="E determined").file(33000).declaration.establishment, 40000)
    make_plant(name="Not covered").file(24999)
    load("G1,F imported,,,2016,CO2,50000,")
    rows = exported(desk, "market")
    assert picked(rows, FIGURE, "Verified or determined", "Opinion", "Verification body", "Origin", "Status") == [
        ("30000", "Yes", "Positive", "Body A", "Declaration", "Accepted"),
        ("31000", "No", "Negative", "Body B", "Declaration", "Submitted"),
        ("32000", "No", "", "", "Declaration", "Submitted"),
        ("", "No", "", "", "", "Not submitted"),
        ("40000", "Yes", "", "", "Determined by the Minister", "Submitted"),
        ("", "No", "", "", "Imported total", "Not submitted"),
    ]
    assert [row["Establishment"] for row in rows if row["Coverage"].startswith("Recorded")] == ["D missing"]
    assert rows[0]["SHA-256"] == verified.sha256
    items = caller(analyst)("GET", "/review/verified-emissions?report_year=2016").json()["items"]
    assert [str(item["verification_co2e"] or "") for item in items] == [row[FIGURE] for row in rows]
    assert [items[index]["standing"]["verification"]["opinion"] for index in (0, 1, 2)] == [
        "positive",
        "negative",
        None,
    ]


def test_a_small_correction_keeps_its_report_and_a_large_one_does_not(plant, desk):
    first = plant.file(30000)
    make_report(first)
    columns = (FIGURE, "Verified or determined", "Version verified", "Version in force")
    plant.sign(plant.correct(first.declaration, 30100))
    assert picked(exported(desk, "market"), *columns) == [("30100", "Yes", "1", "2")]
    plant.sign(plant.correct(first.declaration, 40000))
    assert picked(exported(desk, "market"), *columns) == [("40000", "No", "", "3")]


def test_a_distributor_is_listed_on_its_own_line(desk):
    plant = make_plant(covered_from=2016, covered_until=2016)
    declaration = plant.start()
    volume = {"fuel_name": "Gasoline", "volume": "100.2", "factor": "2.5", "factor_source": "Test", "point": "delivery"}
    plant.add(declaration, "qc30.fuel_distribution", {"volumes": [volume]})
    plant.sign(declaration)
    # 100.2 kL at 2.5 t a kL.
    assert picked(exported(desk, "market"), FIGURE, "Fuels distributed (t CO₂e)") == [("0", "251")]
    columns = ("Kind of line", "In the total (t CO₂e)", "Outside the total (t CO₂e)")
    assert picked(exported(desk, "inventory"), *columns) == [("Fuels distributed", "", "250.5")]
