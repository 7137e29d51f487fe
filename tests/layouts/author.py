"""The author of a file, who answers each question with what is true of it, and never sees the figure."""

from apps.common.tabular.questions import patched
from apps.protocols.calculate import GREENHOUSE
from apps.protocols.engine.file_tables.preview import preview_table
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.registry import find_method
from apps.protocols.engine.scope import Scope
from tests.layouts.years import YEAR

_MOST_QUESTIONS = 10


def answered(records, content):
    """The file's reference, once nothing more is asked."""
    reference, (table, scope) = {"file": "f"}, _table_of(records)
    for _ in range(_MOST_QUESTIONS):
        shown = preview_table(content, reference, table, scope).interpretation
        if not shown.questions:
            break
        roles = dict(zip((column.title for column in shown.columns), records.headers, strict=False))
        reference = patched(reference, _true_answer(shown.questions[0], records, roles))
    return reference


def _true_answer(question, records, roles):
    patches = [answer.patch for answer in question.answers]
    true = [patch for patch in patches if all(_is_true(*item, records, roles) for item in patch.items())]
    unit = records.facts["units"][records.amount]
    if question.typed and question.key == f"units.{records.amount}":
        true.append({"units": {records.amount: unit}})
    if question.typed and question.key == f"values.unit_of_measure.{records.unit}":
        true.append({"values": {"unit_of_measure": {records.unit: unit}}})
    # "It is right as it stands" is for when nothing else is true.
    true += [patch for patch in patches if [*patch] == ["confirmed"]]
    assert true, f"No true answer to: {question.text.en} {patches}"
    return true[0]


def _is_true(key, value, records, roles):
    if key in ("skip_rows", "keep_rows"):
        counted = {number for number, line in records.numbered_lines() if line.counts}
        return counted.issuperset(value) if key == "keep_rows" else counted.isdisjoint(value)
    if key == "columns":
        meant = {"stack": "meter"}
        return all(
            roles.get(title) == meant.get(name, name) if title else meant.get(name, name) not in records.headers
            for name, title in value.items()
        )
    if key == "ignore_columns":
        return all(roles[title] in [*records.decoys, "remark"] for title in value)
    if key in ("include", "exclude"):
        return all({*labels} <= {*records.facts.get(key, {}).get(title, ())} for title, labels in value.items())
    return value == (records.facts | {"year": YEAR, "decimal_mark": records.say(".", ",")}).get(key)


def _table_of(records):
    inputs = find_method(records.method).inputs
    scope = Reader(Findings()).read(inputs, records.inputs, Scope(GREENHOUSE.editions.for_year(YEAR), YEAR, {})).scope
    return inputs.fields()[records.table], scope
