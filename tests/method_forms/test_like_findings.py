"""Twelve like warnings are one, and unlike ones stay apart."""

from apps.common.text import Text
from apps.protocols.engine.results import Finding
from apps.support.method_forms.like_findings import merge_alike


def found(words, row=None, source="Boiler", **more):
    parts = {"code": "implausible_value", "severity": "warning", "field": "periods", "column": "heat_value"} | more
    return Finding(message=Text.of(words), row=row, source=source, source_id=source, **parts)


def test_rows_that_differ_by_their_value_are_one_finding_that_names_them():
    rows = [found(f"Row {row}: {38_000 + row:,}.5 is too high.", row) for row in (1, 2, 3, 4, 7, 9, 10)]
    [merged] = merge_alike(rows)
    assert merged.message.en == "Row 1: 38,001.5 is too high. The same goes for 6 other rows (2 to 4, 7, 9, 10)."
    assert (merged.members, merge_alike([merged])[0].message) == (rows, merged.message)


def test_another_column_gravity_wording_gas_or_justification_stays_apart():
    unlike = [
        found("CH4 is too high.", 1),
        found("CH4 is too high.", 2, column="quantity"),
        found("CH4 is too high.", 3, severity="breach"),
        found("CH4 is too high.", 4, severity="breach", justification="Known."),
        found("CH4 is too low.", 5),
        found("CF4 is too high.", 6),
        found("2 samples lack."),
        found("3 samples lack."),
    ]
    assert [each.message for each in merge_alike(unlike)] == [each.message for each in unlike]


def test_the_same_words_about_several_sources_name_them_all():
    [merged] = merge_alike([found("No calibration.", source=name) for name in ("Boiler", "Kiln")])
    assert (merged.source, list(merged.sources)) == ("Boiler, Kiln", ["Boiler", "Kiln"])
