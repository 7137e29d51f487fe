from pathlib import Path

from apps.protocols.engine.shipped_editions import ShippedEditions

QUEBEC_EDITIONS = ShippedEditions(Path(__file__).parent.parent / "editions")
