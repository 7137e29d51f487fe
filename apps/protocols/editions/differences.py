"""What differs between two editions."""

from dataclasses import dataclass
from decimal import Decimal

from apps.common.numbers import plain
from apps.common.text import Text
from apps.protocols.editions.law_statements import law_statements
from apps.protocols.editions.rule_words import RULE_WORDS
from apps.protocols.editions.shape import Path
from apps.protocols.engine.edition import Deadline, Edition, Rule
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.registry import method_in, methods_in, spec_in
from apps.protocols.engine.units import unit_text
from apps.protocols.values import Interpretation

TABLE = Text("Table {table}", "Tableau {table}")
NAME = Text("name", "nom")
NOTE = Text("note", "note")
DOUBTFUL = Text("(doubtful)", "(douteux)")


@dataclass(frozen=True)
class Statement:
    """One thing that an edition says."""

    label: Text
    value: Text
    citation: str = ""
    latex: str = ""


@dataclass(frozen=True)
class Difference:
    path: Path
    label: Text
    old: Statement | None
    new: Statement | None


def differences(old: Edition, new: Edition) -> list[Difference]:
    """Everything but the id, down to wording, so that an approver misses nothing that a file changed."""
    before, after = statements(old), statements(new)
    for said, edition in ((before, old), (after, new)):
        said |= {each[0]: Statement(*each[1:]) for each in law_statements(edition, old, new)}
    return [
        Difference(path, statement.label, before.get(path), after.get(path))
        for path, statement in (before | after).items()
        if _said(before.get(path)) != _said(after.get(path))
    ]


def changed_methods(old: Edition, new: Edition) -> dict[str, str]:
    """Each key that is `added`, `retired` or `changed`."""
    before, after = ({method.key for method in methods_in(edition)} for edition in (old, new))
    changes = {key: "retired" for key in before - after if not new.methods.get(key)}
    changes |= dict.fromkeys(after - before, "added")
    changes |= {key: "changed" for key in before & after if is_changed(old, new, key)}
    return dict(sorted(changes.items()))


def is_changed(old: Edition, new: Edition, key: str) -> bool:
    """Whether a method of the new edition differs, by itself, by what it borrows or by one of its equations."""
    method = method_in(new, key)
    return method is not None and (
        any(spec_in(old, each) != spec_in(new, each) for each in method.keys_borrowed())
        or any(old.equations.get(each.number) != new.equations.get(each.number) for each in method.equations)
    )


def statements(edition: Edition) -> dict[Path, Statement]:
    last = Text("onward", "et suivantes") if edition.last_year is None else f"– {edition.last_year}"
    said: dict[Path, Statement] = {
        ("title",): Statement(Text("Title", "Titre"), _both(edition.title)),
        ("reflects",): Statement(Text("Texts reflected", "Textes pris en compte"), _both(edition.reflects)),
        ("years",): Statement(
            Text("Report years", "Années de déclaration"), Text.join([edition.first_year, last], " ")
        ),
    }
    if edition.electable_years:
        label = Text("Years for which it may be elected", "Années pour lesquelles on peut la choisir")
        said["electable_years",] = Statement(label, Text.join(edition.electable_years))

    def add(path: Path, label: Text, value: Text, citation: str, note: Interpretation | None = None) -> None:
        said[path] = Statement(label, value, citation)
        if note:
            words = Text.join([_both(note.text), *[DOUBTFUL] * note.doubtful], " ")
            said[*path, "note"] = Statement(Text.join([label, NOTE]), words, note.passage)

    def name(path: Path, label: Text, words: Text, more: str = "") -> None:
        said[*path, "name"] = Statement(Text.join([label, NAME]), _both(words), more)

    for key, parameter in edition.parameters.items():
        value = amount_words(parameter.value, parameter.unit)
        add(("parameters", key), parameter.label, value, parameter.citation, parameter.note)
        name(("parameters", key), parameter.label, parameter.label)
    for key, rule in edition.rules.items():
        add(("rules", key), rule.label, rule_words(rule), rule.citation)
        name(("rules", key), rule.label, rule.label)
    for key, deadline in edition.deadlines.items():
        label = Text.join([Text("Deadline", "Échéance"), deadline.label])
        add(("deadlines", key), label, day_words(deadline), deadline.citation)
        name(("deadlines", key), label, deadline.label)
    for key, table in edition.all_tables().items():
        title = TABLE.format(table=key)
        name(("tables", key), title, table.title, table.citation)
        for column, heading in table.columns.items():
            name(("tables", key, "columns", column), Text.join([title, heading.label]), heading.label, heading.unit)
        for code, row in table.rows.items():
            path = ("tables", key, "rows", code)
            name(path, Text.join([title, code]), row.label, row.reference)
            for column, figure in row.values.items():
                heading = table.columns[column]
                value = amount_words(figure, row.units.get(column, heading.unit))
                label = Text.join([title, row.label, *[heading.label] * (len(table.columns) > 1)])
                add((*path, "values", column), label, value, row.citations.get(column, ""), row.notes.get(column))
    return said


def amount_words(value: Decimal, unit: str) -> Text:
    """With every digit: a change in the last one must show."""
    whole, _, decimals = plain(value).partition(".")
    number = Text.of(Decimal(whole))
    number = Text(f"{number.en}.{decimals}", f"{number.fr},{decimals}") if decimals else number
    return Text.join([number, unit_text(unit)], "\N{NO-BREAK SPACE}") if unit else number


def rule_words(rule: Rule) -> Text:
    if isinstance(rule.value, bool):
        return Text("Yes", "Oui") if rule.value else Text("No", "Non")
    return Text.join(RULE_WORDS.get(word, word) for word in rule.value) if rule.value else Text("None", "Aucun")


def day_words(deadline: Deadline) -> Text:
    month = MONTHS[deadline.month - 1]
    return Text(f"{month.en} {deadline.day}", f"{'1er' if deadline.day == 1 else deadline.day} {month.fr.lower()}")


def _both(text: Text) -> Text:
    return text if text.en == text.fr else Text(f"{text.en} / {text.fr}", f"{text.fr} / {text.en}")


def _said(statement: Statement | None) -> tuple[Text, str] | None:
    return (statement.value, statement.citation) if statement else None
