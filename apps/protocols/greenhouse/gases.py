"""The gases of Schedule A.1."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal

from apps.protocols.engine import ZERO, Text, Value
from apps.protocols.engine.edition import Edition

SCHEDULE = "A.1"


def gas_label(edition: Edition, gas: str) -> Text:
    row = edition.rows(SCHEDULE).get(gas)
    return row.label if row else Text.of(gas)


def gas_symbol(gas: str) -> str:
    return gas if gas.startswith("HFC") else re.sub(r"(\d+)", r"_{\1}", gas)


def gas_name(gas: str) -> str:
    """`CH4` as `CH₄`."""
    return gas if gas.startswith("HFC") else gas.translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def warming_potential(edition: Edition, gas: str) -> Value:
    return edition.factor(SCHEDULE, gas, "gwp", "PRP_i")


def schedule_of(edition: Edition) -> dict[str, Decimal]:
    return {gas: Decimal(warming_potential(edition, gas)) for gas in edition.rows(SCHEDULE)}


def co2e_of(edition: Edition, gases: Mapping[str, Decimal]) -> Decimal:
    return sum((tonnes * warming_potential(edition, gas) for gas, tonnes in gases.items()), ZERO)


def add_gases(amounts: Iterable[Mapping[str, Decimal]]) -> dict[str, Decimal]:
    total: dict[str, Decimal] = {}
    for gases in amounts:
        for gas, tonnes in gases.items():
            total[gas] = total.get(gas, ZERO) + tonnes
    return total


def in_schedule_order(gases: Iterable[str]) -> list[str]:
    """CO₂, CH₄ and N₂O, then the others by name. A stored edition's rows have lost their order."""
    first = ["CO2", "CH4", "N2O"]
    return sorted(gases, key=lambda gas: (first.index(gas) if gas in first else len(first), gas))
