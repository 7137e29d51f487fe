"""The inputs of a carbon balance: tonnes of a material, and its carbon content."""

from typing import Any

from apps.protocols.engine import Inputs, Number, Share, Text, Words, between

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
