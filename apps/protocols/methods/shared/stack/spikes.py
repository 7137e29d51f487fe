"""Readings far above a stack's others. Some systems write a code, such as 99999, where a reading failed."""

from decimal import Decimal

from apps.protocols.engine import Calculation, Text
from apps.protocols.methods.shared.stack.gaps import period_in_words
from apps.protocols.methods.shared.stack.inputs import Stack
from apps.protocols.methods.shared.stack.timelines import Timeline

_TIMES_THE_USUAL = 10
_FEWEST_READINGS = 20
_SAMPLED = 400

SPIKES = Text(
    "Readings over {times} times the usual {usual} t: {count}. The highest is {highest} t ({moment}). They are counted "
    "as given: check that none is a code for a fault.",
    "Mesures dépassant {times} fois la valeur habituelle de {usual} t : {count}. La plus élevée est de {highest} t "
    "({moment}). Elles sont comptées telles quelles : vérifiez qu’aucune n’est un code de panne.",
)


def report_spikes(calc: Calculation, x: Stack, timelines: list[Timeline]) -> None:
    for line in timelines:
        slots, counts, step = line.measured
        emitting = counts if all(counts) else [*filter(None, counts)]
        if len(emitting) < _FEWEST_READINGS:
            continue
        sample = sorted(emitting[:: len(emitting) // _SAMPLED + 1])
        usual, highest = sample[len(sample) * 3 // 4], max(emitting)
        if highest > usual * _TIMES_THE_USUAL:
            slot = slots[counts.index(highest)]
            message = SPIKES.format(
                times=_TIMES_THE_USUAL,
                usual=usual * step,
                count=Decimal(sum(count > usual * _TIMES_THE_USUAL for count in emitting)),
                highest=highest * step,
                moment=period_in_words(line, slot, slot),
            )
            calc.warning("implausible_value", message, place=x.at("readings"))
