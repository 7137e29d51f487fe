"""A method that one protocol takes from another, and reports under its own number."""

from collections.abc import Callable, Mapping
from typing import Any

from apps.protocols.engine import Calculation, Inputs, Interpretation, Protocol, Text
from apps.protocols.engine.registry import find_method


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
    lender = find_method(lender_key)
    if lender is None:
        raise LookupError(lender_key)
    inputs = type(lender.inputs.__name__, (lender.inputs, extra_inputs), {}) if extra_inputs else lender.inputs

    @protocol.method(
        key,
        inputs,
        title=title or lender.title,
        summary=summary or lender.summary,
        citation=citation,
        equations=lender.equations,
        tables=lender.tables,
        interpretations=(*interpretations, *lender.interpretations),
        monitored=lender.monitored,
        needs_document=lender.needs_document,
        requires_rule=lender.requires_rule,
        lender=lender,
    )
    def calculate(calc: Calculation, x: Inputs) -> None:
        lender.calculate(calc, x)
        for item in calc.result.reported:
            item.citation = (items or {}).get(item.citation, item.citation)
        if calc.trace:
            calc.trace[0].notes += interpretations
        if then:
            then(calc, x)
