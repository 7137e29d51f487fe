"""Unused columns that may flag some figures as no true readings."""

from collections import Counter
from decimal import Decimal

from apps.common.folding import fold
from apps.common.medians import median_low
from apps.common.tabular.numbers import NO_VALUE, read_cell
from apps.common.tabular.scaled import counts_of
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.headings import squeezed
from apps.common.tabular.tables.inquiry import Inquiry, answer, quoted
from apps.common.tabular.tables.matching import is_quality_of
from apps.common.text import Text

MOST_FLAGS = 50
_SHARES = ("", "%", "percent", "pct")
_MOST_SIGNS, _MOST_ANSWERS, _ROWS_SAMPLED = 3, 5, 400
# The product's own limit: a reading is in doubt under this share of its usual samples.
_ENOUGH_SAMPLES = Decimal("0.75")
# OPC's quality byte: bad, uncertain, or else good.
_OPC_QUALITIES, _OPC_GOOD = {str(code) for code in (*range(32), *range(64, 96), *range(192, 196))}, "192"

MARKS_QUALITY = Text(
    "Column “{title}” is not used, and may mark the quality of the figures: it holds {cells}.",
    "La colonne « {title} » n’est pas utilisée, et indique peut-être la qualité des valeurs : elle contient {cells}.",
)
FEW_SAMPLES = Text(
    "Column “{title}” shows that some readings rest on few samples: {rows}. Are they valid?",
    "La colonne « {title} » montre que des mesures reposent sur peu d’échantillons : {rows}. Sont-elles valides?",
)
ARE_VALID = Text("Yes: count them as they are", "Oui : les compter telles quelles")
ARE_NOT_VALID = Text("No: treat them as missing", "Non : les traiter comme manquantes")
AS_STATUS = Text("Read it as “{label}”", "La lire comme « {label} »")
ARE_MISSING = Text("Leave out the rows marked {cells}", "Écarter les lignes marquées {cells}")
IS_UNRELATED = Text("It does not bear on these figures", "Elle ne concerne pas ces valeurs")


def ask_about_quality(inquiry: Inquiry, body: Body, index: int) -> None:
    title, words = inquiry.layout.titles[index], inquiry.layout.words(index)
    if inquiry.wanted.is_timed and vocabulary.SAMPLE_COUNT.fullmatch(words) and inquiry.layout.holds_figures(index):
        _ask_about_samples(inquiry, body, index)
        return
    if len(body.distinct(index)) > MOST_FLAGS or not (bad := _flags(inquiry, body, index)):
        return
    if _is_anothers(inquiry, index):
        return
    answers = [
        answer(AS_STATUS.format(label=column.label), columns={name: title})
        for name, column in inquiry.wanted.inputs.items()
        if name.endswith("status") and name not in inquiry.columns
    ]
    answers += [
        answer(ARE_MISSING.format(cells=quoted([cell])), exclude={title: [cell]}) for cell in bad[:_MOST_ANSWERS]
    ]
    answers.append(answer(IS_UNRELATED, ignore_columns=[title]))
    inquiry.ask(f"unused:{title}", MARKS_QUALITY.format(title=title, cells=quoted(bad)), answers, [index])


def _ask_about_samples(inquiry: Inquiry, body: Body, index: int) -> None:
    """A unit that ran for part of an hour gives few samples too."""
    counts = {cell: count for cell in body.distinct(index) if isinstance(count := read_cell(cell, "."), Decimal)}
    cells, amounts = body.columns[index], counts_of(body.derived[inquiry.amounts[0]])
    some = [counts[cell] for cell in cells[:: len(cells) // _ROWS_SAMPLED + 1] if counts.get(cell)]
    # A count that never repeats numbers the rows.
    if not some or len(counts) == len(cells):
        return
    least, times = median_low(some) * _ENOUGH_SAMPLES, body.derived.get("operating_time")
    rows = [at for at in body.where(index, [cell for cell in counts if counts[cell] < least]) if amounts[at]]
    if rows and times:
        spans = [span if isinstance(span, (Decimal, int)) else None for span in counts_of(times)]
        whole = max(filter(None, spans), default=0)
        rows = [at for at in rows if spans[at] in (None, whole)]
    if numbers := [body.numbers[at] for at in rows]:
        title = inquiry.layout.titles[index]
        answers = [answer(ARE_NOT_VALID, skip_rows=numbers), answer(ARE_VALID, confirmed=["rows:samples"])]
        text = FEW_SAMPLES.format(title=title, rows=inquiry.row_names(numbers))
        inquiry.ask("rows:samples", text, answers, [index], numbers)


def _flags(inquiry: Inquiry, body: Body, index: int) -> list[str]:
    words, distinct = inquiry.layout.words(index), body.distinct(index)
    cells = [cell.strip() for cell in distinct if not vocabulary.GOOD_QUALITY.fullmatch(fold(cell))]
    bad = [cell for cell in cells if len(cell.split()) < 4 and vocabulary.BAD_QUALITY.search(fold(cell))]
    is_named = vocabulary.QUALITY.search(words) or (_OPC_GOOD in distinct and {*cells} <= _OPC_QUALITIES)
    if vocabulary.REMARKS.search(words):
        # A remark on maintenance more often explains a stoppage than a wrong reading.
        bad = [cell for cell in cells if vocabulary.BAD_QUALITY.search(fold(cell).replace("maint", ""))]
    if not inquiry.wanted.is_timed:
        return bad if is_named else []
    bad += [cell for cell in cells if cell not in bad and vocabulary.NOT_MEASURING.search(fold(cell))]
    if bad or len(distinct) < 2 or (vocabulary.NO_FLAG_NAMES.search(words) and not is_named):
        return bad
    if vocabulary.ORIGIN.search(words) and (typed := [c for c in cells if vocabulary.MANUAL.fullmatch(fold(c))]):
        return typed
    is_a_flag = bool(vocabulary.FLAG_NAMES.search(words)) and inquiry.layout.heading(index).unit.lower() in _SHARES
    return cells if is_named else _rare_marks(body, index, is_a_flag)


def _rare_marks(body: Body, index: int, is_a_flag: bool) -> list[str]:
    """Whatever departs from a flag's unset value; or, under any header, a few signs in a column otherwise blank."""
    if not is_a_flag and ("" not in body.distinct(index) or len(body.distinct(index)) > _MOST_SIGNS + 1):
        return []
    (usual, _), *others = Counter(map(str.strip, body.columns[index])).most_common()
    marks = [mark for mark, _ in others if mark]
    if is_a_flag and read_cell(usual, ".") == 100:
        shares = {mark: read_cell(mark, ",") for mark in marks}
        return [mark for mark, n in shares.items() if not isinstance(n, Decimal) or n < 100 * _ENOUGH_SAMPLES]
    if is_a_flag:
        return marks if vocabulary.FLAG_UNSET.fullmatch(fold(usual)) else []
    are_signs = all(len(fold(mark)) <= 1 and not mark[-1].isdigit() for mark in marks)
    return [mark for mark in marks if mark not in NO_VALUE] if not usual and are_signs else []


def _is_anothers(inquiry: Inquiry, index: int) -> bool:
    """Such as "SO2 Mass Measure Indicator", where no input takes the SO2."""
    layout, read = inquiry.layout, {inquiry.columns[name] for name in inquiry.amounts}
    owners = [other for other in range(len(layout.titles))[max(index - 50, 0) : index + 50] if other != index]
    owners = [other for other in owners if is_quality_of(inquiry, index, other)]
    if owners:
        return not read.intersection(owners)
    substance = vocabulary.OTHER_MEASURES.search(
        vocabulary.FLAG_NAMES.sub(" ", layout.words(index).replace("code", ""))
    )
    return bool(substance) and not any(squeezed(substance[0]) in layout.words(each).split() for each in read)  # type: ignore[index]
