"""The IPCC's 100-year warming potentials, as presets for Schedule A.1."""

import csv
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib.resources import files

from apps.common.text import Text
from apps.protocols.editions.changing import with_figures, with_row
from apps.protocols.engine.edition import Edition
from apps.protocols.greenhouse.gases import SCHEDULE

PRESETS = {
    "AR4": Text("IPCC Fourth Assessment Report (AR4)", "Quatrième rapport d’évaluation du GIEC (AR4)"),
    "AR5": Text("IPCC Fifth Assessment Report (AR5)", "Cinquième rapport d’évaluation du GIEC (AR5)"),
}


@dataclass(frozen=True)
class Preset:
    """`lacking` are the edition's gases for which it has no value."""

    potentials: dict[str, Decimal]
    lacking: list[str]


def preset_for(edition: Edition, name: str) -> Preset:
    known = _potentials(name)
    potentials = {gas: known[key] for gas in edition.rows(SCHEDULE) if (key := gas.replace("-", "")) in known}
    return Preset(potentials, [gas for gas in edition.rows(SCHEDULE) if gas not in potentials])


def with_preset(edition: Edition, base: Edition, name: str, citation: str) -> Edition:
    """A gas that the preset lacks keeps its value."""
    for gas, potential in preset_for(edition, name).potentials.items():
        row, original = edition.rows(SCHEDULE)[gas], base.rows(SCHEDULE).get(gas)
        edition = with_row(
            edition, SCHEDULE, gas, with_figures(row, original, {"gwp": potential}, f"{citation}; {name}")
        )
    return edition


@cache
def _potentials(name: str) -> dict[str, Decimal]:
    # The package's own table holds floats; its file has the digits as published.
    lines = files("globalwarmingpotentials").joinpath("globalwarmingpotentials.csv").read_text("utf-8").splitlines()
    rows, column = csv.DictReader(line for line in lines if not line.startswith("#")), f"{name}GWP100"
    return {"CO2": Decimal(1)} | {row["Species"]: Decimal(row[column]) for row in rows if row[column]}
