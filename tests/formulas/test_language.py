from decimal import Decimal

import pytest

from apps.common.text import TextError
from apps.protocols.formulas import FormulaError, MissingSymbolError, is_symbol, parse, symbol_key
from apps.protocols.formulas.evaluation import Evaluation, TableValues
from apps.protocols.formulas.replacement import replacement_for


def over_rows(text, **columns):
    numbers = {name: [None if n is None else Decimal(n) for n in column] for name, column in columns.items()}
    table = TableValues(len(next(iter(columns.values()))), numbers)
    return Evaluation({}, {"t": table, "u": TableValues(table.size, {"y": [Decimal(1)] * table.size})}).value(
        parse(text).tree
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1 + 0.2", "0.3"),
        ("-2 ^ 2", "-4"),
        ("2 ^ 3 ^ 2", "512"),
        ("2 ^ -1", "0.5"),
        ("8 / 4 / 2", "1"),
        ("[1 + 2] × 3 − 1e-1", "8.9"),
        ("1 < 2 <= 2", "1"),
        ("3 > 2 > 2", "0"),
        ("1 / 3 * 3 >= 1", "1"),
        ("if(0, 1 / 0, 5)", "5"),
        ("0 and 1 / 0", "0"),
        ("max(0,1)", "1"),
        ("ln(exp(0)) + abs(-3)", "3"),
        ("ceil(1 / 3 * 3 + 0.0000000001)", "1"),
        ("ceil(1.000000001)", "2"),
    ],
)
def test_value(text, expected):
    assert parse(text).value() == Decimal(expected)


@pytest.mark.parametrize("text", ["1 / 0", "ln(0)", "ln(-1)", "0 ^ -1", "9 ^ 9 ^ 9", "exp(1000)", "(-8) ^ 0.5"])
def test_what_has_no_value_raises(text):
    with pytest.raises(ArithmeticError):
        parse(text).value()


@pytest.mark.parametrize(
    ("text", "position", "english", "french"),
    [
        (" ", 0, "it is empty", "elle est vide"),
        ("Q *", 2, "something must follow “*”", "après « * »"),
        ("2 Q", 2, "an operator", "un opérateur"),
        ("a * (b + c", 4, "never closed", "jamais refermé"),
        ("a ** 2", 3, "“*” cannot stand here", "ne peut pas figurer"),
        ("0,5 * a", 1, "with a point", "avec un point"),
        ("min(P, 0,1 * L)", 8, "with a point", "avec un point"),
        ("if(a, b)", 0, "if(test, then, else)", "if(test, alors, sinon)"),
        ("1 + sqrt(2)", 4, "“sqrt” is not among the functions", "n’est pas l’une des fonctions"),
        ("a²", 1, "“²” cannot stand here", "ne peut pas figurer"),
        ("__import__('os')", 0, "cannot stand here", "ne peut pas figurer"),
        ("1+" * 1000 + "1", 2000, "longer than 2000", "dépasse 2000"),
        ("-" * 100 + "1", 61, "Split it into steps", "Scindez-la"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_mistake_is_named_with_its_place(text, position, english, french):
    with pytest.raises(FormulaError) as refusal:
        parse(text)
    assert refusal.value.position == position
    assert refusal.value.message.en.startswith(f"At character {position + 1} ")
    assert english in refusal.value.message.en
    assert french in refusal.value.message.fr.replace("\N{NO-BREAK SPACE}", " ")


@pytest.mark.parametrize(
    ("text", "position", "words"),
    [("P * Z", 4, "symbols: Q_i, P, year"), ("P + Q_i", 4, "inside sum(i, …)"), ("sum(v, Q_i)", 4, "the tables: i")],
)
def test_a_symbol_must_be_known_where_it_stands(text, position, words):
    with pytest.raises(FormulaError) as refusal:
        replacement_for("99-1", "P + sum(i, Q_i * P * year)", text)
    assert refusal.value.position == position
    assert words in refusal.value.message.en


def test_subscripts_and_accents_do_not_tell_symbols_apart_and_case_does():
    assert len({*map(symbol_key, ["CO_{2,bio}", "CO_2_bio", "CO2_bio", "CO₂bio"])}) == 1
    assert symbol_key("INV_{début}") == symbol_key("INV_debut")
    assert symbol_key("ρ_i") == symbol_key("rho_i")
    assert symbol_key("Q_r") != symbol_key("Q_R")
    assert [is_symbol(text) for text in ("Q_s", "year", "and", "2x", "a.b", "a b")] == [True] + [False] * 5


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("Q_s * R * 44 / MM_s", r"Q_s × R × \frac{44}{MM_s}"),
        ("(a * b) / (c - d)", r"\frac{a × b}{c − d}"),
        ("sum(i, a - b) * 2", r"[\sum_{i} (a − b)] × 2"),
        ("H_2O_cv ^ (1 / %CO_2)", r"{H_2O_{cv}}^{\frac{1}{\%CO_2}}"),
        ("FE_{N_2O} + C_a_{b}", "FE_{N_2O} + C_{a,b}"),
        ("ceil(abs(E_0))", "⌈|E_0|⌉"),
    ],
)
def test_mathematics(text, latex):
    assert parse(text).latex == latex


def test_a_row_needs_only_the_values_of_the_branch_that_it_takes():
    assert over_rows("sum(t, if(Q > 0, F / Q, 0))", Q=[2, 0, 4], F=[1, None, 1]) == Decimal("0.75")
    with pytest.raises(MissingSymbolError) as missing:
        over_rows("sum(t, if(Q > 0, F / Q, 0))", Q=[0, 2, 4], F=[None, 1, None])
    assert (missing.value.symbol, missing.value.table, missing.value.row) == ("F", "t", 2)


def test_work_is_bounded_and_a_total_inside_a_sum_is_worked_once():
    assert over_rows("sum(t, Q / sum(t, Q))", Q=[1] * 20_000) == 1
    with pytest.raises(TextError, match="too many operations"):
        over_rows("sum(t, sum(u, (Q * y) ^ 1))", Q=[1] * 2000)
