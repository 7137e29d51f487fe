"""A `Method` from its data."""

from fnmatch import fnmatchcase
from functools import lru_cache

import msgspec

from apps.common.text import Text
from apps.protocols.data_methods.inputs import MethodInputs
from apps.protocols.data_methods.options import tables_of
from apps.protocols.data_methods.running import Run, equation_of
from apps.protocols.data_methods.symbols import Symbols
from apps.protocols.engine import Calculation, Inputs, Interpretation, Protocol
from apps.protocols.engine.base_law import base_method, base_method_keys
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import MethodSpec
from apps.protocols.engine.registry import Method, find_method, method_in, protocol_in_python
from apps.protocols.greenhouse.result import FUEL_DISTRIBUTION, IMPORTED_ELECTRICITY
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS
from apps.protocols.methods.shared.borrowing import calculate_as_lender
from apps.protocols.methods.shared.doubts import check_scale

UNDER = Text("As set out in {citation}.", "Selon {citation}.")
# A method that states no category takes that of its key or its protocol, since the totals depend on it.
_CATEGORIES = {
    "qc5.*": "coal_storage",
    "qc16.coal_storage": "coal_storage",
    "qc17.import*": IMPORTED_ELECTRICITY,
    "qc27.*": "mobile_equipment",
    "qc30.*": FUEL_DISTRIBUTION,
}


def shipped_method(key: str) -> Method:
    found = base_method(key)
    assert found is not None
    regime, spec = found
    return _built(key, regime, spec, find_method(spec.borrows) if spec.borrows else None)


def own_method(edition: Edition, key: str, spec: MethodSpec) -> Method | None:
    """None if it has a mistake: an edition read from a file may hold anything."""
    from apps.protocols.data_methods.checking import method_problems

    if method_problems(edition, key, spec):
        return None
    return _kept(key, edition.regime, msgspec.json.encode(spec), lender_of(edition, key, spec))


def lender_of(edition: Edition, key: str, spec: MethodSpec) -> Method | None:
    """A method that borrows its own key adds to the one that ships."""
    if not spec.borrows:
        return None
    return find_method(key) if spec.borrows == key else method_in(edition, spec.borrows)


def category_of(key: str, spec: MethodSpec) -> str:
    if spec.category is not None:
        return spec.category
    if (shipped := base_method(key)) and shipped[1].category is not None:
        return shipped[1].category
    names = key, f"{spec.protocol.replace('.', '').lower()}.{key.partition('.')[2]}"
    return next((kind for name in names for pattern, kind in _CATEGORIES.items() if fnmatchcase(name, pattern)), "")


@lru_cache(maxsize=256)
def _kept(key: str, regime: str, data: bytes, lender: Method | None) -> Method:
    """Each version has its own copy of its edition, and classes are slow to make."""
    return _built(key, regime, msgspec.json.decode(data, type=MethodSpec), lender)


def _built(key: str, regime: str, spec: MethodSpec, lender: Method | None) -> Method:
    inputs = MethodInputs(spec, Symbols(spec))
    every_input = [*spec.inputs, *(inner for item in spec.inputs for inner in item.inputs)]
    first = _stack(spec) if spec.stack else lender
    notice = [Interpretation(spec.citation, spec.notice)] if spec.notice else []

    def calculate(calc: Calculation, x: Inputs) -> None:
        if first:
            calculate_as_lender(calc, x, first, spec.items)
        if spec.checks_scale:
            check_scale(calc, inputs.kind(x.scope))
        calc.result.category = category_of(key, spec) or calc.result.category
        for item in spec.inputs:
            if item.type in ("protocol", "category") and (chosen := x.scope[item.name]):
                setattr(calc.result, item.type, chosen)
        Run(calc, x, spec, inputs).calculate()
        for gas in spec.not_calculated:
            calc.not_calculated(gas)
        if calc.trace:
            calc.trace[0].notes = [*notice, *calc.trace[0].notes]

    is_sampled = any(column.sampled for item in spec.inputs if item.dated_by for column in item.inputs)
    tables = [*(table for item in every_input for table in tables_of(item)), *(f.table for f in spec.factors.values())]
    summary = spec.summary or (lender.summary if lender else UNDER.format(citation=spec.citation))
    return Method(
        key=key,
        protocol=_protocol(key, regime, spec),
        inputs=type("Inputs", (first.inputs, inputs.kind), {}) if first else inputs.kind,
        calculate=calculate,
        title=spec.title,
        summary=Text.join(filter(None, [summary, spec.notice]), " "),
        citation=spec.citation,
        equations=(
            *(first.equations if first else ()),
            *(equation_of(step, spec) for step in spec.steps),
            *(ANALYSIS_EQUATIONS if is_sampled else ()),
        ),
        tables=tuple(dict.fromkeys(filter(None, [*(first.tables if first else ()), *tables]))),
        interpretations=(*spec.notes, *(first.interpretations if first else ())),
        monitored=spec.monitored or bool(first and first.monitored),
        needs_document=spec.needs_document or bool(first and first.needs_document),
        requires_rule=spec.requires_rule or (first.requires_rule if first else ""),
        lender=lender,
        with_lender=lambda other: _built(key, regime, spec, other),
    )


def _stack(spec: MethodSpec) -> Method:
    from apps.protocols.methods.shared import process_stack

    return Method(
        key="",
        protocol=Protocol(spec.protocol, spec.title),
        inputs=process_stack.ProcessStack,
        calculate=process_stack.emit_process_stack,
        title=spec.title,
        summary=process_stack.STACK_SUMMARY,
        citation=spec.citation,
        equations=process_stack.PROCESS_STACK_EQUATIONS,
        tables=(),
        interpretations=(),
        monitored=True,
        needs_document=False,
        requires_rule="",
    )


def inherited_inputs(edition: Edition, key: str, spec: MethodSpec) -> list[str]:
    first = _stack(spec) if spec.stack else lender_of(edition, key, spec)
    return list(first.inputs.fields()) if first else []


def _protocol(key: str, regime: str, spec: MethodSpec) -> Protocol:
    if spec.protocol_title:
        return Protocol(spec.protocol, spec.protocol_title, regime)
    if known := protocol_in_python(spec.protocol, key):
        return Protocol(spec.protocol, known.title, regime)
    prefixes = (key.partition(".")[0], spec.protocol.replace(".", "").lower())
    alike = [base_method(other) for other in base_method_keys(regime) if other.partition(".")[0] in prefixes]
    titles = [other.protocol_title for _, other in filter(None, alike) if other.protocol == spec.protocol]
    return Protocol(spec.protocol, next(filter(None, titles), spec.title), regime)
