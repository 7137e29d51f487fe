import json
from decimal import Decimal
from pathlib import Path

CASE_FILES = sorted(path for path in Path(__file__).parent.glob("*/*.json") if path.parent.name != "amendment")
AMENDMENT = Path(__file__).parent / "amendment" / "edition.json"
AMENDED_CASE_FILES = sorted(path for path in AMENDMENT.parent.glob("*.json") if path != AMENDMENT)


def load_case(path):
    return json.loads(path.read_text(encoding="utf-8"), parse_float=Decimal)
