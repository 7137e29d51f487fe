"""Reference conditions, and the factors between units."""

from decimal import Decimal

MOLAR_VOLUME = Decimal("24.06")  # m³/kmol at 20 °C and 101.325 kPa
REFERENCE_CELSIUS = Decimal(20)
THOUSANDTH = Decimal("0.001")
MILLIONTH = Decimal("0.000001")
