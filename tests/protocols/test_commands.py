"""`calculate` and `compare`."""

import json
import os
import subprocess
import sys

import pytest

from apps.protocols import command, compare_command
from config.paths import CODE_DIR
from tests.protocols.helpers import reported


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="declaration.json"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        return str(tmp_path / name)

    return write_file


def test_calculate_needs_no_database_and_prints_a_line_for_each_file(write):
    files = [
        write({"report_year": 2016, "sources": [reported(tonnes)]}, f"{tonnes}.json") for tonnes in ("0.000004", "-1")
    ]
    environment = os.environ | {"DATABASE_URL": "postgresql:///absent?host=/nonexistent"}
    done = subprocess.run(
        [sys.executable, CODE_DIR / "manage.py", "calculate", *files, "--json"],
        capture_output=True,
        env=environment,
        check=True,
    )
    first, second = map(json.loads, done.stdout.splitlines())
    assert (first["edition"], first["total_co2e"], first["gases"], first["can_submit"]) == (
        "qc-2016",
        1,
        {"CO2": "0.000004"},
        True,
    )
    assert second["findings"][0] | {"message": ""} == {
        "code": "invalid_input", "severity": "error", "message": "", "citation": "", "source": "Source 1",
        "source_id": None, "field": "emissions", "row": 1, "column": "tonnes", "justification": "",
    }  # fmt: skip


def test_the_table_for_people_never_shows_a_small_amount_as_zero(write, capsys):
    assert (
        command.run([write({"report_year": 2016, "sources": [reported("0.000004", "SF6")]}), "--language", "fr"]) == 0
    )
    assert "0,000004 t" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{"report_year": 2016,\n "sources": [}', "line 2"),
        (b"[]", "must be an object"),
        (b"\xff\xfe\xfd", "Unicode"),
        (b"[" * 100_000, "nested"),
        (b'{"report_year": 2016, "report_year": 2017}', "given twice"),
        ({"sources": []}, "report_year"),
        ({"report_year": 2016, "identity": {"installations": ["a"]}}, "identity.installations[0]"),
        ({"report_year": 2010}, "earlier text"),
        ({"report_year": 2016, "format_version": 2}, "later release"),
        ({"report_year": 2016, "regime": "x"}, "not a known regime"),
        ({"report_year": 2016, "sources": [{"method": "x", "input": {}}]}, "sources[0]"),
        ({"report_year": 2016, "sources": [{"method": "x"}] * 1001}, "1,000 sources"),
    ],
)
def test_a_file_that_cannot_be_read_exits_2_and_the_others_are_still_calculated(write, capsys, content, cause):
    assert command.run([write(content), write({"report_year": 2016}, "good.json"), "--json", "--language", "en"]) == 2
    output = capsys.readouterr()
    assert cause in output.err
    assert json.loads(output.out.splitlines()[1])["total_co2e"] == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_numbers_are_decimals_in_any_unicode_encoding(write, capsys, encoding):
    text = json.dumps({"report_year": 2016, "sources": [reported("X")]}).replace('"X"', "0.10000000000000000001")
    command.run([write(text.encode(encoding)), "--json"])
    assert json.loads(capsys.readouterr().out)["gases"] == {"CO2": "0.10000000000000000001"}


def test_a_misspelt_key_is_an_error_not_a_silent_omission(write, capsys):
    command.run([write({"report_year": 2016, "capture": []}), "--json", "--language", "en"])
    assert "Did you mean “captured”?" in json.loads(capsys.readouterr().out)["findings"][0]["message"]


@pytest.mark.parametrize(
    ("year", "old", "new", "error", "percent", "must_verify", "both"),
    [
        (2016, [50000, 50000], [53000, 47000], "6000", "6", True, False),
        (2016, [100000], [105000], "5000", "5", False, False),
        (2021, [100000], [105000], "5000", "5", True, False),
        (2021, [1000000], [1025000], "25000", "2.5", True, False),
        (2016, [1000000], [1025000], "25000", "2.5", False, False),
        (2016, [20000], [25000], "5000", "25", True, True),
        (2016, [20000], [24000], "4000", "20", False, False),
        (2016, [80000, 20000], [80000], "20000", "20", True, False),
        (2011, [100000], [200000], "100000", "100", False, False),
        (2016, [0], [10], "10", None, False, False),
    ],
)
def test_section_6_7(write, capsys, year, old, new, error, percent, must_verify, both):
    files = [
        write({"report_year": year, "sources": [*map(reported, tonnes)]}, name)
        for tonnes, name in [(old, "a"), (new, "b")]
    ]
    assert compare_command.run([*files, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert [found[key] for key in ("error_co2e", "error_percent", "must_verify", "verify_initial")] == [
        error,
        percent,
        must_verify,
        both,
    ]


def test_compare_matches_sources_by_identity_and_else_by_name(write, capsys):
    old = [reported(24000, id="1", name="A"), reported(0, name="B")]
    new = [reported(1100, name="b"), reported(24000, id="1", name="Renamed")]
    compare_command.run(
        [write({"report_year": 2016, "sources": sources}, name) for sources, name in [(old, "a"), (new, "b")]]
        + ["--json"]
    )
    found = json.loads(capsys.readouterr().out)
    assert (found["error_co2e"], found["must_verify"], found["verify_initial"]) == ("1100", True, True)


def test_compare_refuses_different_years(write, capsys):
    assert (
        compare_command.run([write({"report_year": 2016}, "a"), write({"report_year": 2017}, "b"), "--language", "en"])
        == 2
    )
    assert "same year" in capsys.readouterr().err
