from pathlib import Path

from apps.protocols.editions.folders import Shelf

QUEBEC_EDITIONS = Shelf(Path(__file__).parent)
