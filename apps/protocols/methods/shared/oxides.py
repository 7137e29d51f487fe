"""The CO₂ that was driven off to leave calcium and magnesium oxides (QC.4, QC.8)."""

from decimal import Decimal


def co2_of_oxides(calcium_oxide: Decimal, magnesium_oxide: Decimal) -> Decimal:
    return calcium_oxide * Decimal("0.785") + magnesium_oxide * Decimal("1.092")
