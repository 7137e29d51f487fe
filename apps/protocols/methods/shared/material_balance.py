"""Carbon in less carbon out, times 3.664: the form that most process protocols share."""

from collections.abc import Sequence
from typing import Any

from apps.protocols.engine import ZERO, Inputs, Line, Number, Share, Text, Value, Words, between
from apps.protocols.methods.shared.constants import CO2_PER_CARBON

# A quantity, and its carbon content.
Stream = tuple[Value, Value]

CARBON_CONTENT = Text("Carbon content", "Teneur en carbone")


def tonnes_field(label: Text, symbol: str = "", most: str = "2e7", **options: Any) -> Number:
    """Above `most`, the amount is likely in another unit."""
    return Number(label, symbol, "t", plausible=between("0", most), **options)


class NamedMaterial(Inputs):
    material = Words(Text("Material", "Matière"))


class Weighed(Inputs):
    quantity = tonnes_field(Text("Quantity in the year", "Quantité annuelle"), "M_i")


class Material(NamedMaterial, Weighed):
    carbon_content = Share(CARBON_CONTENT, "TC_i", sampled="annual", of="C", by="mass")


def balance_line(row: Inputs | Text, entering: Sequence[Stream] = (), leaving: Sequence[Stream] = ()) -> Line:
    """One line of a sum, in tonnes of CO₂."""
    carbon = sum((quantity * content for quantity, content in entering), ZERO)
    carbon -= sum((quantity * content for quantity, content in leaving), ZERO)
    return Line(row, carbon * CO2_PER_CARBON, *(value for stream in (*entering, *leaving) for value in stream))
