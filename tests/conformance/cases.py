import json
from decimal import Decimal
from pathlib import Path

CASE_FILES = sorted(Path(__file__).parent.glob("*/*.json"))


def load_case(path):
    return json.loads(path.read_text(encoding="utf-8"), parse_float=Decimal)
