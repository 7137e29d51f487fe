"""A method that one protocol takes from another, and reports under its own number."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from apps.protocols.engine import Calculation, Inputs, Interpretation, Protocol, Text
from apps.protocols.engine.registry import Method, find_method, register_method


def borrow(
    protocol: Protocol,
    key: str,
    lender_key: str,
    citation: str,
    *,
    title: Text | None = None,
    summary: Text | None = None,
    extra_inputs: type[Inputs] | None = None,
    then: Callable[[Calculation, Any], None] | None = None,
    items: Mapping[str, str] | None = None,
    interpretations: tuple[Interpretation, ...] = (),
) -> None:
    """Register the lender's calculation as `key`.

    `then` adds the borrower's own rules. `items` gives the borrower's citation for each item that the lender reports.
    """

    def with_lender(lender: Method) -> Method:
        def calculate(calc: Calculation, x: Inputs) -> None:
            calculate_as_lender(calc, x, lender, items or {}, interpretations)
            if then:
                then(calc, x)

        return replace(
            lender,
            key=key,
            protocol=protocol,
            inputs=type(lender.inputs.__name__, (lender.inputs, extra_inputs), {}) if extra_inputs else lender.inputs,
            calculate=calculate,
            title=title or lender.title,
            summary=summary or lender.summary,
            citation=citation,
            interpretations=(*interpretations, *lender.interpretations),
            lender=lender,
            with_lender=with_lender,
        )

    register_method(with_lender(required_method(lender_key)))


def required_method(key: str) -> Method:
    """As it ships, for a method in Python that builds on it."""
    method = find_method(key)
    if method is None:
        raise LookupError(key)
    return method


def calculate_as_lender(
    calc: Calculation, x: Inputs, lender: Method, items: Mapping[str, str], notes: tuple[Interpretation, ...] = ()
) -> None:
    lender.calculate(calc, x)
    for item in calc.result.reported:
        item.citation = items.get(item.citation, item.citation)
    if calc.trace:
        calc.trace[0].notes += notes
