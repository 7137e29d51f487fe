"""`FORMULA_TRIALS=200000` gives a longer run."""

import os
import re
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from random import Random
from xml.etree import ElementTree

import pytest

from apps.common.text import TextError
from apps.protocols.formulas import FormulaError, parse, symbol_key
from apps.protocols.formulas.evaluation import Evaluation, TableValues
from apps.protocols.formulas.spreadsheet import spreadsheet_formula
from apps.support.method_forms.mathematics import mathml
from tests.formulas.generating import ROWS, VALUES, formula, garbled

TRIALS = int(os.environ.get("FORMULA_TRIALS", "1500"))


def decimal(fraction):
    return Decimal(fraction.numerator) / fraction.denominator


def evaluated(text):
    table = TableValues(len(ROWS), {name: [decimal(row[name]) for row in ROWS] for name in ROWS[0]})
    values = {symbol_key(name): decimal(value) for name, value in VALUES.items()}
    return Evaluation(values, {"rows": table}).value(parse(text).tree)


def test_a_formula_has_the_value_that_exact_fractions_give():
    random, compared = Random(15), 0
    for _ in range(TRIALS):
        text, _, value = formula(random)
        try:
            expected = value(VALUES)
        except ZeroDivisionError:
            with pytest.raises(ArithmeticError):
                evaluated(text)
            continue
        assert abs(Fraction(evaluated(text)) - expected) <= max(abs(expected), 1) / Fraction(10**15), text
        compared += 1
    assert compared > TRIALS / 2


def test_any_text_is_refused_at_a_place_or_can_be_evaluated_and_shown():
    random, accepted = Random(16), 0
    for _ in range(TRIALS):
        text = garbled(random)
        try:
            parsed = parse(text)
        except FormulaError as refusal:
            found = refusal.position, refusal.message
            assert 0 <= found[0] <= len(text), text
            assert found[1].en != found[1].fr
            continue
        accepted += 1
        with suppress(ArithmeticError, TextError):
            assert evaluated(text).is_finite(), text
        assert ElementTree.fromstring(mathml(f"x = {parsed.latex}", "fr")).find("math") is not None, text
        assert re.fullmatch(r"[A-Z0-9.,()+\-*/<>=]+", spreadsheet_formula(parsed.tree, lambda _: "A1")), text
    assert TRIALS / 50 < accepted < TRIALS / 2
