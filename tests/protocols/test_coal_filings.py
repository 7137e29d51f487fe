"""SOR/2012-167, sections 4 to 14: conditions, deadlines and effects."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from apps.protocols.coal.calculator import COAL
from apps.protocols.coal.filings.case import Case
from apps.protocols.coal.filings.examining import KINDS, effects_of_grant, examine, read_inputs
from apps.protocols.coal.filings.register import Facts, Grant, Register, UnitRecord
from apps.protocols.coal.filings.temporary_exemption import milestones

day = date.fromisoformat
OWNER = {"name": "A", "address": "1 Test St.", "role": "both", "share": "60", "reporting": True}
PARTNER = {"name": "B", "address": "2 Test St.", "role": "owner", "share": "40"}
OFFICIAL = {
    "role": "official",
    "name": "Test Official",
    "title": "Officer",
    "address": "1 Test St.",
    "phone": "418 555-0100",
}
REGISTRATION = {
    "unit": {"name": "Unit 1", "commissioned": "1970-06-01", "capacity_mw": "300", "province": "QC"},
    "responsible_persons": [OWNER, PARTNER],
    "contacts": [OFFICIAL],
}
SUBSTITUTION = {"substituted_unit": "young", "demonstration": "Test"}
EMERGENCY = {"arose_on": "2020-02-01", "circumstance": "event", "disruption": "Ice", "benefit": "Power"}
EXTENSION = {"continuing": "Ice", "steps": "Repairs"}
CAPTURE = {"suitable": True, "viable": True, "will_comply": True, "cost": "1000", "margin": "20", "financing": "Test"}
LETTERS = {1: "abcdefghijklm", 2: "abcefg", 3: "abcdefgh"}
CAPTURE["feasibility_study"] = {f"item_{n}{letter}": "p. 1" for n, letters in LETTERS.items() for letter in letters}
DESIGNED = {"work_done": "Test", "design_study": {f"item_1{letter}": "p. 1" for letter in "abcdefghijkl"}}
DEFERRAL = {
    "ceased_on": "2027-03-01",
    "years": [{"year": str(year), "deferred_unit": "OLD", "deferred_year": str(year)} for year in (2028, 2029)],
    "demonstration": "Test",
}
TWENTY_FOUR = {"existing_unit": "YOUNG", "first_year": "2018", "demonstration": "Test"}
TWENTY_FOUR |= {"quantified": True, "measured": True, "lawful": True}
TWENTY_FOUR |= {"years": [{"year": str(year), "produced": "100", "stored": "30"} for year in (2018, 2019, 2020)]}


class World:
    """OLD's useful life ends with 2019, and YOUNG's with 2029."""

    def __init__(self, **young):
        facts = Facts(date.min, day("1970-06-01"), False, Decimal(300), "QC", {"a": Decimal(50)})
        histories = {
            "OLD": facts,
            "OTHER": facts,
            "YOUNG": replace(facts, **{"commissioned": day("1980-01-01")} | young),
        }
        self.units, self.grants = {key: UnitRecord(key, [each]) for key, each in histories.items()}, []

    def register(self, year=2020):
        return Register(COAL.editions.for_year(year), self.units, self.grants, effects_of_grant)

    def change(self, unit, since, **facts):
        self.units[unit].history.append(replace(self.units[unit].history[-1], since=day(since), **facts))

    def examine(self, kind, values, on, unit="OLD", parent=None):
        case = Case(self.register(day(on).year), unit, day(on), parent)
        return examine(case, KINDS[kind], values, [document.key for document in KINDS[kind].documents])

    def unmet(self, *arguments, **options):
        return [error.citation for error in self.examine(*arguments, **options).errors]

    def grant(self, kind, values, on, unit="OLD", parent=None, last_day=None):
        inputs = read_inputs(kind, values, self.register().edition, day(on).year)
        grant = Grant("", kind, self.units[unit], day(on), day(on), inputs, last_day and day(last_day))
        (parent.followers if parent else self.grants).append(grant)
        return grant

    def effects(self, unit):
        return [(each.kind, str(each.start), str(each.end)) for each in self.register().effects_on(unit)]


@pytest.mark.parametrize(
    "changed",
    [
        {"responsible_persons": [OWNER, PARTNER | {"share": "39.99"}]},
        {"responsible_persons": [OWNER, PARTNER | {"reporting": True}]},
        {"contacts": [OFFICIAL | {"role": "contact"}]},
    ],
)
def test_schedule_1_needs_whole_ownership_one_sender_and_an_official(changed):
    assert World().unmet("registration", REGISTRATION, "2020-01-01") == []
    assert World().unmet("registration", REGISTRATION | changed, "2020-01-01") == ["Sch./ann. 1"]


def test_4_deadlines():
    new = REGISTRATION | {"unit": REGISTRATION["unit"] | {"commissioned": "2020-02-01"}}
    filings = [
        ("registration", new, "2020-02-10"),
        ("registration", REGISTRATION, "2017-01-01"),
        ("registration", REGISTRATION, "2018-01-01"),
        ("change", REGISTRATION | {"changed_on": "2021-02-01"}, "2021-02-10"),
        ("decommissioning", {"decommissioned_on": "2021-12-15"}, "2021-12-15"),
    ]
    assert [str(World().examine(*each).due_on) for each in filings] == [
        "2020-03-02",
        "2013-02-01",
        "None",
        "2021-03-03",
        "2022-01-14",
    ]


@pytest.mark.parametrize(
    ("on", "unmet"), [("2018-12-31", ["5 (2)"]), ("2019-01-01", []), ("2019-05-31", []), ("2019-06-01", ["5 (2)"])]
)
def test_5_2_from_january_to_may_of_the_last_year(on, unmet):
    assert World().unmet("substitution", SUBSTITUTION, on) == unmet


def test_5_2_and_5_5_as_made_for_a_life_that_ended_before_2015():
    world = World()
    world.change("OLD", "2000-01-01", commissioned=day("1962-01-01"))
    assert world.unmet("substitution", SUBSTITUTION, "2014-05-31") == []
    world.grant("substitution", SUBSTITUTION, "2014-05-31")
    assert world.effects("OLD") == [("substitution", "2015-07-01", "2029-12-31")]


@pytest.mark.parametrize(
    ("young", "unmet"),
    [
        ({"commissioned": day("2016-01-01")}, "5 (1) (a)"),
        ({"owners": {"a": Decimal("49.9")}, "capacity": Decimal(1)}, "5 (1) (b)"),
        ({"owners": {"b": Decimal(100)}}, "5 (1) (b)"),
        ({"province": "NB"}, "5 (1) (c)"),
        ({"capacity": Decimal("299.9")}, "5 (1) (d)"),
    ],
)
def test_5_1_conditions(young, unmet):
    assert World(**young).unmet("substitution", SUBSTITUTION, "2019-03-01") == [unmet]


def test_5_4_a_unit_is_substituted_once_and_must_be_another_registered_one():
    world = World()
    world.grant("substitution", SUBSTITUTION, "2019-02-01", "OTHER")
    assert world.unmet("substitution", SUBSTITUTION, "2019-03-01") == ["5 (4)"]
    assert all(
        world.unmet("substitution", SUBSTITUTION | {"substituted_unit": number}, "2019-03-01")
        for number in ("OLD", "?")
    )


@pytest.mark.parametrize(
    ("event", "end"),
    [
        (lambda world, grant: None, 2029),
        (lambda world, grant: world.grant("substitution_end", {"ground": "wish"}, "2022-01-01", parent=grant), 2022),
        (lambda world, grant: world.change("YOUNG", "2023-05-01", owners={"b": Decimal(100)}), 2023),
        (lambda world, grant: world.change("OLD", "2024-05-01", capacity=Decimal(301)), 2024),
        (
            lambda world, grant: world.grant(
                "substitution_end", {"ground": "other_fuel", "happened_on": "2022-08-01"}, "2022-09-01", parent=grant
            ),
            2021,
        ),
    ],
)
def test_5_5_and_5_6_effect_and_cessation(event, end):
    world = World()
    event(world, world.grant("substitution", SUBSTITUTION, "2019-03-01"))
    span = ("2020-01-01", f"{end}-12-31")
    assert (world.effects("OLD"), world.effects("YOUNG")) == ([("substitution", *span)], [("substituted", *span)])


@pytest.mark.parametrize(
    ("young", "changed", "on", "unmet"),
    [
        ({}, {}, "2027-05-31", []),
        ({}, {}, "2027-06-01", ["6 (3)"]),
        ({}, {}, "2026-12-31", ["6 (8) (a)"]),
        ({}, {"years": DEFERRAL["years"][:1]}, "2027-05-01", ["6 (3) (a)"]),
        ({}, {"years": [row | {"deferred_year": "2028"} for row in DEFERRAL["years"]]}, "2027-05-01", ["6 (3) (c)"]),
        ({"capacity": Decimal("299.9")}, {}, "2027-05-01", ["6 (2) (c)"]),
        ({"province": "NS"}, {}, "2027-05-01", ["6 (2) (b)"]),
        ({"owners": {}}, {}, "2027-05-01", ["6 (2) (a)"]),
    ],
)
def test_6_conditions(young, changed, on, unmet):
    assert World(**young).unmet("deferral", DEFERRAL | changed, on, "YOUNG") == unmet


@pytest.mark.parametrize(
    ("ceased", "deferred", "unmet"),
    [("2015-07-01", "2020", []), ("2015-06-30", "2020", ["6 (1)"]), ("2015-07-01", "2019", ["6 (3) (c)"])],
)
def test_6_1_after_june_2015_and_for_a_year_after_the_useful_life(ceased, deferred, unmet):
    values = DEFERRAL | {
        "ceased_on": ceased,
        "years": [{"year": "2016", "deferred_unit": "OLD", "deferred_year": deferred}],
    }
    assert World(commissioned=day("1966-01-01")).unmet("deferral", values, "2015-08-01", "YOUNG") == unmet


def test_6_effect_change_and_cessation():
    world = World()
    grant = world.grant("deferral", DEFERRAL, "2027-04-01", "YOUNG")
    first, second = ("deferral", "2028-01-01", "2028-12-31"), ("deferral", "2029-01-01", "2029-12-31")
    assert (world.effects("OLD"), world.effects("YOUNG")) == ([first, second], [("shut_down", "2027-03-02", "None")])
    change = {"year": "2029", "deferred_unit": "OTHER", "deferred_year": "2029", "demonstration": "Test"}
    assert [world.unmet("deferral_change", change, on, "YOUNG", grant) for on in ("2028-12-31", "2029-01-01")] == [
        [],
        ["6 (6)"],
    ]
    world.grant("deferral_change", change, "2028-06-01", "YOUNG", grant)
    assert (world.effects("OLD"), world.effects("OTHER")) == ([first], [second])
    world.change("OLD", "2028-05-01", capacity=Decimal(301))
    assert (world.effects("OLD"), world.effects("OTHER")) == ([first], [])


@pytest.mark.parametrize(
    ("notice", "years_left"),
    [
        ({"ground": "wish"}, 1),
        ({"ground": "not_shut_down"}, 0),
        ({"ground": "restarted", "happened_on": "2028-02-01"}, 0),
    ],
)
def test_6_8_notices(notice, years_left):
    world = World()
    world.grant("deferral_end", notice, "2028-03-01", "YOUNG", world.grant("deferral", DEFERRAL, "2027-04-01", "YOUNG"))
    assert len(world.effects("OLD")) == years_left


@pytest.mark.parametrize(("on", "late"), [("2020-02-16", False), ("2020-02-17", True)])
def test_7_3_fifteen_days(on, late):
    assert [finding.code for finding in World().examine("emergency", EMERGENCY, on).findings] == ["late"] * late


def test_7_5_and_8_the_earliest_end():
    world = World()
    grant = world.grant("emergency", EMERGENCY, "2020-02-05")
    assert world.effects("OLD") == [("emergency", "2020-02-01", "2020-05-01")]
    assert world.unmet("emergency", EMERGENCY | {"arose_on": "2020-05-01"}, "2020-05-02") == ["8 (1)"]
    assert [world.unmet("extension", EXTENSION, on, parent=grant) for on in ("2020-04-30", "2020-05-01")] == [
        [],
        ["8 (1)"],
    ]
    extension = world.grant("extension", EXTENSION, "2020-04-30", parent=grant)
    assert world.effects("OLD")[0][2] == "2020-07-29"
    extension.last_day = day("2020-06-15")
    assert world.effects("OLD")[0][2] == "2020-06-15"
    world.grant("emergency_end", {"ended_on": "2020-06-01"}, "2020-06-02", parent=grant)
    assert world.effects("OLD")[0][2] == "2020-06-01"


def test_9_and_10_conditions():
    dates = {"design_study": "2020", "equipment": "2021", "contracts": "2022", "permits": "2022", "capturing": "2024"}
    done = (
        CAPTURE
        | DESIGNED
        | {"satisfied": [{"requirement": key, "satisfied_on": f"{year}-01-01"} for key, year in dates.items()]}
    )
    world = World()
    assert [world.unmet("temporary_exemption", done, on) for on in ("2024-12-31", "2025-01-01")] == [[], ["9 (4)"]]
    assert [world.unmet("temporary_exemption", CAPTURE, on) for on in ("2018-12-31", "2020-01-01", "2020-01-02")] == [
        ["9 (1)"],
        [],
        ["9 (3) (b), 10"],
    ]
    assert world.unmet("temporary_exemption", CAPTURE | {"viable": False}, "2019-06-01") == ["9 (2) (a)"]


def test_10_and_11_milestones_and_yearly_reports():
    world = World()
    grant = world.grant("temporary_exemption", CAPTURE, "2019-06-01")
    assert world.effects("OLD") == [("temporary_exemption", "2019-06-01", "2024-12-31")]
    report = {"year": "2020", "steps": "A", "manner": "B", "remaining": "C"}
    report["satisfied"] = [{"requirement": "equipment", "satisfied_on": "2020-11-01"}]
    assert world.unmet("implementation_report", report, "2020-12-31", parent=grant) == ["11 (1)"]
    assert world.unmet("implementation_report", report, "2021-01-01", parent=grant) == []
    world.grant("implementation_report", report, "2021-03-31", parent=grant)
    found = [
        (str(step.due_on), step.is_missed(day("2022-01-01"))) for step in milestones(world.register().edition, grant)
    ]
    requirements = [(f"{year}-01-01", year == 2020) for year in (2020, 2021, 2022, 2022, 2024)]
    assert found == requirements + [(f"{year}-03-31", False) for year in range(2021, 2026)]


@pytest.mark.parametrize(
    ("young", "changed", "on", "unmet"),
    [
        ({}, {}, "2020-06-30", ["14 (3) (b)"]),
        ({}, {}, "2020-07-01", []),
        ({}, {}, "2020-08-31", []),
        ({}, {}, "2020-09-01", ["14 (2)"]),
        ({}, {"years": [row | {"stored": "29.99"} for row in TWENTY_FOUR["years"]]}, "2020-08-01", ["14 (1) (h)"]),
        ({}, {"years": TWENTY_FOUR["years"][1:]}, "2020-08-01", ["14 (1) (h)"]),
        ({}, {"measured": False}, "2020-08-01", ["14 (1) (e)"]),
        ({"capacity": Decimal(299)}, {}, "2020-08-01", ["14 (1) (b)"]),
        ({"commissioned": day("1975-01-01")}, {}, "2020-08-01", []),
        ({"commissioned": day("1974-01-01"), "converted": True}, {}, "2020-08-01", ["14 (1) (i)"]),
    ],
)
def test_14_conditions(young, changed, on, unmet):
    assert World(**young).unmet("twenty_four_months", TWENTY_FOUR | changed, on) == unmet


def test_14_effect_and_only_once():
    world = World()
    world.grant("twenty_four_months", TWENTY_FOUR, "2020-08-01")
    assert world.effects("OLD") == [("twenty_four_months", "2021-01-01", "2022-12-31")]
    assert world.effects("YOUNG") == [("capturing", "2020-07-01", "2024-12-31")]
    assert world.unmet("twenty_four_months", TWENTY_FOUR, "2020-08-02", "OTHER") == ["14 (4)"]


@pytest.mark.parametrize(("applied", "unmet"), [("2022-08-01", []), ("2024-08-01", ["5 (4)"])])
def test_5_4_b_a_unit_is_involved_until_the_24_months_end(applied, unmet):
    # Its seven years end with 2024, and the 24 months with 2024 or 2026.
    world = World()
    world.change("OTHER", "2000-01-01", commissioned=day("1975-01-01"))
    world.grant("twenty_four_months", TWENTY_FOUR, applied)
    assert world.unmet("substitution", SUBSTITUTION, "2025-03-01", unit="OTHER") == unmet


def test_schedules_2_and_3_ask_for_each_item_and_for_the_proof_of_each_requirement():
    world, kind = World(), KINDS["temporary_exemption"]
    done = CAPTURE | DESIGNED
    done["satisfied"] = [{"requirement": key, "satisfied_on": "2019-05-01"} for key in ("design_study", "contracts")]
    assert world.unmet(kind.key, done, "2019-06-01") == []
    assert world.unmet(kind.key, done | {"work_done": ""}, "2019-06-01") == ["9 (2) (d)"]
    for study, item in (("feasibility_study", "item_3h"), ("design_study", "item_1l")):
        assert len(world.unmet(kind.key, done | {study: done[study] | {item: ""}}, "2019-06-01")) == 1
    case = Case(world.register(2019), "OLD", day("2019-06-01"), None)
    errors = examine(case, kind, done, ["economic_study", "technical_study", "plan"]).errors
    assert [error.message.en[-9:] for error in errors] == [" item 1).", " item 3)."]
