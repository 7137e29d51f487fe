"""Sensible digits for a calculated figure."""

from decimal import ROUND_HALF_UP, Context, Decimal

from apps.common.numbers import format_number

_WIDE = Context(prec=200, rounding=ROUND_HALF_UP)
# Thresholds are round numbers, such as 25,000 t, 420 t/GWh and 5%.
_DIGITS_OF_A_ROUND_NUMBER = 2
# A difference beyond this digit is what a division left over.
_MOST_DIGITS = 15


def rounded_number(
    value: Decimal, language: str, digits: int, limit: Decimal | None = None, *, keep_fraction: bool = False
) -> str:
    """So many significant digits, and all those of the whole part.

    More are shown where fewer would give a round number, or `limit`, that the value is not. With
    `keep_fraction`, any whole number counts as round, so that a step which rounds up can be followed.
    """
    places = max(digits - 1 - value.adjusted(), 0) if value else 0
    while (shown := value.quantize(Decimal(1).scaleb(-places), context=_WIDE)) != value:
        is_round = len(shown.normalize(_WIDE).as_tuple().digits) <= _DIGITS_OF_A_ROUND_NUMBER
        is_round |= keep_fraction and shown == shown.to_integral_value()
        crosses = limit is not None and shown.compare(limit) != value.compare(limit)
        if not crosses and not (is_round and places + value.adjusted() + 1 < _MOST_DIGITS):
            break
        places += 1
    return format_number(shown, language, max(-int(shown.normalize(_WIDE).as_tuple().exponent), 0))
