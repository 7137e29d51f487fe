"""Sources that a stack seems to measure already, though nobody said so."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from apps.protocols.engine import ZERO, Text
from apps.protocols.engine.findings import finding
from apps.protocols.engine.results import Severity, SourceResult
from apps.protocols.greenhouse.sectors import are_alternatives
from apps.protocols.greenhouse.stacks.inflows import FOSSIL_TOLERANCE, ROUNDING, Burnt, Co2, add_co2

SAME_PROCESS = Text(
    "“{stack}” may already measure these emissions. If it does, say that this stack measures this source, so that "
    "they are counted once.",
    "« {stack} » mesure peut-être déjà ces émissions. Si c’est le cas, indiquez que cette cheminée mesure cette "
    "source, pour qu’elles ne soient comptées qu’une fois.",
)
SAME_FUEL = Text(
    "{fuel} is also among the fuels of “{stack}”. If it is the same fuel, say that this stack measures this "
    "source, so that it is counted once.",
    "{fuel} figure aussi parmi les combustibles de « {stack} ». S’il s’agit du même combustible, indiquez que cette "
    "cheminée mesure cette source, pour qu’il ne soit compté qu’une fois.",
)
SAME_AMOUNT = Text("The amounts match.", "Les quantités concordent.")
KILN_FUEL = Text(
    "“{stack}” measures all of its kiln’s CO₂, yet lists too little fuel to fire it. If this fuel is burnt there, say "
    "that this stack measures this source, so that it is counted once. Otherwise justify it.",
    "« {stack} » mesure tout le CO₂ de son four, mais compte trop peu de combustible pour le chauffer. Si ce "
    "combustible y est brûlé, indiquez que cette cheminée mesure cette source, pour qu’il ne soit compté qu’une fois. "
    "Sinon, justifiez-le.",
)
# The method of a monitored kiln, and that of a kiln with no monitor.
_KILNS = {
    "qc4.continuous_monitoring": "qc4.calcination",
    "qc8.continuous_monitoring": "qc8.lime",
    "qc11.continuous_monitoring": "qc11.calcination",
}
# The product's own limit: the least share of a kiln's CO₂ that its main fuel gives.
_LEAST_FROM_FUEL = Decimal("0.1")


def check_overlaps(stack: SourceResult, own: Sequence[Burnt], unexplained: Decimal, loose: Sequence[Burnt]) -> None:
    """`loose` is of the sources that go through no stack. A matching amount makes the doubt a breach."""
    near = [item for item in loose if item.source.installation == stack.installation]
    of_kiln = _fuels_of_its_kiln(stack, unexplained, near)
    _report(of_kiln, KILN_FUEL.format(stack=stack.name), "breach")
    near = [item for item in near if all(item is not other for other in of_kiln)]
    for fuel, label in {item.use.fuel: item.use.label for item in own if item.use}.items():
        same = [item for item in near if item.use and item.use.fuel == fuel]
        listed = _quantity([item for item in own if item.use and item.use.fuel == fuel])
        amounts = [_quantity(same), *(_quantity([item]) for item in same)]
        matches = any(listed and amount / ROUNDING <= listed <= amount * ROUNDING for amount in amounts)
        _report_by_amount(same, SAME_FUEL.format(fuel=label, stack=stack.name), matches)

    alike = [item for item in near if not item.use and are_alternatives(stack.method, item.source.method)]
    process = add_co2(item.co2 for item in alike).total
    matches = bool(process) and abs(process - unexplained) <= unexplained * FOSSIL_TOLERANCE
    _report_by_amount(alike, SAME_PROCESS.format(stack=stack.name), matches)


def _fuels_of_its_kiln(stack: SourceResult, unexplained: Decimal, near: Sequence[Burnt]) -> list[Burnt]:
    """Those large enough to be what a kiln's stack lacks, unless a kiln with no monitor may burn them."""
    if stack.method not in _KILNS or any(item.source.method == _KILNS[stack.method] for item in near):
        return []
    measured = Co2.of(stack).total
    if measured - unexplained >= (least := measured * _LEAST_FROM_FUEL):
        return []
    by_fuel: dict[str, list[Burnt]] = defaultdict(list)
    for item in near:
        if item.use:
            by_fuel[item.use.fuel].append(item)
    return [item for items in by_fuel.values() if add_co2(each.co2 for each in items).total >= least for item in items]


def _quantity(items: Sequence[Burnt]) -> Decimal:
    return sum((item.use.quantity or ZERO for item in items if item.use), ZERO)


def _report_by_amount(items: Sequence[Burnt], message: Text, matches: bool) -> None:
    _report(items, Text.join([message, SAME_AMOUNT], " ") if matches else message, "breach" if matches else "warning")


def _report(items: Sequence[Burnt], words: Text, severity: Severity) -> None:
    for item in items:
        if (found := finding(severity, "possible_double_count", words, "QC.1.3.4")) not in item.source.findings:
            item.source.findings.append(found)
