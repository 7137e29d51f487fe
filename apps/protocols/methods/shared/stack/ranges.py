"""Readings below zero, and shares above the whole. They are judged here, once fault codes are out of the way."""

from decimal import Decimal

from apps.protocols.engine import ZERO, Calculation, Text
from apps.protocols.engine.fields import SHARE_ABOVE_ONE
from apps.protocols.methods.shared.stack.answers import Answers, choose
from apps.protocols.methods.shared.stack.readings import IN_DOUBT, Readings, usual

# The product's own limit: an analyzer's zero drifts by less than this share of its usual reading.
_MOST_DRIFT = Decimal("0.1")
_MOST = {"concentration": Decimal(1), "oxygen": Decimal(1), "moisture": Decimal("0.99")}
_MOST_USUAL_CO2 = Decimal("0.5")

NEGATIVE = Text("Readings below zero: {count}, down to {lowest}.", "Mesures négatives : {count}, jusqu’à {lowest}.")
ABOVE_THE_WHOLE = Text("{message} Readings concerned: {count}.", "{message} Mesures en cause : {count}.")
RICH = Text(
    "Readings with over 50% of CO₂: {count}. Check the values and their unit.",
    "Mesures à plus de 50 % de CO₂ : {count}. Vérifiez les valeurs et leur unité.",
)


def settle_negatives(calc: Calculation, x: Answers, readings: Readings, name: str) -> None:
    column = readings.values[name]
    below = [at for at, value in enumerate(column) if value and value < 0]
    readings.set_values(name, [at for at in below if readings.is_idle(at)], None)
    if not (below := [at for at in below if not readings.is_idle(at)]):
        return
    lowest = min(column[at] for at in below)
    doubt = NEGATIVE.format(count=Decimal(len(below)), lowest=round(lowest / readings.file_unit(name), 6).normalize())
    # More than drift would take real tonnes off the total.
    among = () if -lowest <= usual(column) * _MOST_DRIFT else ("zero", "missing")
    answer = choose(calc, x, "negative_readings", "readings_negative", doubt, readings.place(below[0], name), among)
    if answer != "as_given":
        readings.set_values(name, below, ZERO if answer == "zero" else None)
    if answer is None:
        readings.mark(below, IN_DOUBT)


def check_share(calc: Calculation, readings: Readings, name: str) -> None:
    if name not in _MOST:
        return
    column = readings.values[name]
    if above := [at for at, value in enumerate(column) if value and value > _MOST[name]]:
        words = ABOVE_THE_WHOLE.format(
            message=SHARE_ABOVE_ONE.format(value=column[above[0]]), count=Decimal(len(above))
        )
        calc.error("invalid_input", words, place=readings.place(above[0], name))
        readings.set_values(name, above, None)
        readings.mark(above, IN_DOUBT)
    elif name == "concentration" and (rich := [at for at, c in enumerate(column) if c and c > _MOST_USUAL_CO2]):
        calc.warning("implausible_value", RICH.format(count=Decimal(len(rich))), place=readings.place(rich[0], name))
