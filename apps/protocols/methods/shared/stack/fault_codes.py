"""Values such as 9999 or -999, which a system writes where a reading failed. The limits are the product's own."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from decimal import Decimal

from apps.protocols.engine import Calculation, Share, Text
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.shared.stack.answers import Answers, ask
from apps.protocols.methods.shared.stack.readings import IN_DOUBT, Readings, pick

_NINES = [Decimal(f"{'9' * whole}.{'9' * decimals}") for whole in range(2, 11) for decimals in range(5)]
_OTHERS = [Decimal(code) for code in (8888, 88888, 2**15 - 1, 2**15, 2**16 - 1, 2**31 - 1, 2**31, 2**32 - 1)]
_CODES = frozenset(sign * code for code in _NINES + _OTHERS for sign in (1, -1))
# Below this, a positive value is an ordinary mass or flow, unless it is over twice any other.
_LEAST_CODE = 100
# A code is a reading like any other where values this close to it come about as often.
_NEAR, _TIMES_AS_OFTEN = Decimal("0.05"), 3
# What a change of unit leaves in the last digits.
_RESIDUE = Decimal("1e-15")

SUSPECT = Text(
    "Readings of exactly {value}: {count}. Systems write such a value where a reading failed. Say whether it is a "
    "fault code; until then they are not counted.",
    "Mesures valant exactement {value} : {count}. Les systèmes écrivent une telle valeur quand la mesure a échoué. "
    "Indiquez s’il s’agit d’un code de panne; d’ici là, elles ne sont pas comptées.",
)
KEPT = Text(
    "Readings of exactly {value}, counted because the filer says that it is no fault code: {count}.",
    "Mesures valant exactement {value}, comptées parce qu’il ne s’agit pas d’un code de panne selon le déclarant : "
    "{count}.",
)
_MEANS = {
    "fault": Text("{value} is a fault code", "{value} est un code de panne"),
    "reading": Text("{value} is a true reading", "{value} est une vraie mesure"),
}


def remove_fault_codes(calc: Calculation, x: Answers, readings: Readings, name: str, span: list[Decimal]) -> None:
    """`span` is the column's least and greatest value."""
    given = {Decimal(row.value): row.meaning for row in x.fault_codes}
    is_share = isinstance(readings.rows.table.row.fields()[name], Share)
    one = readings.file_unit(name)
    small = {code for code in _CODES if 0 < code < _LEAST_CODE and not is_share and code not in given}
    codes = {code for code in _CODES if code not in small or code * one >= span[1] * (1 - _RESIDUE)} | given.keys()
    present = {code: bounds for code in codes if (bounds := _around(code * one, _RESIDUE))[0] <= span[1]}
    present = {code: bounds for code, bounds in present.items() if bounds[1] >= span[0]}
    suspects: dict[Decimal, list[int]] = defaultdict(list)
    for positions in readings.stacks.values() if present else ():
        own = pick(readings.values[name], positions)
        counts = Counter(own)
        ordered = sorted(value for value in counts if value is not None)
        found = {value: code for code, bounds in present.items() for value in _between(ordered, bounds)}
        for value, code in found.items():
            if code in small and not (len(ordered) > 1 and 0 < ordered[-2] * 2 < value):
                continue
            near = [counts[other] for other in _between(ordered, _around(value, _NEAR)) if other not in found]
            if code < 0 or given.get(code) == "fault" or counts[value] > _TIMES_AS_OFTEN * max(near, default=0):
                suspects[code] += [at for at, each in zip(positions, own, strict=True) if each == value]
    for code, found_at in sorted(suspects.items()):
        _settle(calc, readings, name, code, found_at, given.get(code))


def _settle(
    calc: Calculation, readings: Readings, name: str, code: Decimal, positions: list[int], meaning: str | None
) -> None:
    if meaning == "reading":
        words = KEPT.format(value=code, count=Decimal(len(positions)))
        calc.warning("implausible_value", words, place=readings.place(positions[0], name))
        return
    readings.set_values(name, positions, None)
    if meaning is None and (asked := [at for at in positions if not readings.is_idle(at)]):
        readings.mark(asked, IN_DOUBT)
        proposals = [
            Proposal(
                code="fault_code",
                answer=f"{key}:{code}",
                label=label.format(value=code),
                table="fault_codes",
                rows=[{"value": str(code), "meaning": key}],
            )
            for key, label in _MEANS.items()
            if code > 0 or key == "fault"
        ]
        doubt = SUSPECT.format(value=code, count=Decimal(len(asked)))
        ask(calc, "fault_code", doubt, readings.place(asked[0], name), proposals)


def _around(value: Decimal, share: Decimal) -> tuple[Decimal, Decimal]:
    return value - abs(value) * share, value + abs(value) * share


def _between(ordered: list[Decimal], bounds: tuple[Decimal, Decimal]) -> list[Decimal]:
    return ordered[bisect_left(ordered, bounds[0]) : bisect_right(ordered, bounds[1])]
