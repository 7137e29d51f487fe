"""docs/file-format.md is a promise, so it is held to the code."""

import ast
import json
import re
from pathlib import Path

from apps.protocols.calculate import calculate
from apps.protocols.declaration import DeclarationFile, PastYear, Source, read_declaration
from apps.protocols.engine.results import Finding
from apps.protocols.greenhouse.result import GreenhouseResult

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/file-format.md").read_text(encoding="utf-8")
NAMED = set(re.findall(r"`(\w+)`", PAGE))


def finding_codes():
    positions = {"error": 0, "breach": 0, "warning": 0, "finding": 1}
    for path in (ROOT / "apps/protocols").rglob("*.py"):
        for call in (node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call)):
            at = positions.get(getattr(call.func, "attr", getattr(call.func, "id", "")))
            if at is not None and len(call.args) > at and isinstance(call.args[at], ast.Constant):
                yield call.args[at].value


def test_every_finding_code_is_listed():
    codes = set(finding_codes())
    assert "invalid_input" in codes
    assert codes - NAMED == set()


def test_every_key_is_described():
    keys = {
        key for kind in (DeclarationFile, Source, PastYear, Finding, GreenhouseResult) for key in kind.__struct_fields__
    }
    assert keys - NAMED == {"sections"}


def test_the_example_can_be_submitted():
    example = json.loads(re.search(r"```json\n(.*?)```", PAGE, re.DOTALL)[1])
    assert calculate(read_declaration(example)).can_submit
