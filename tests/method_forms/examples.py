"""Every source of the conformance cases and of the protocols' examples."""

import json
from collections import defaultdict
from pathlib import Path

from apps.protocols.engine.registry import all_methods

TESTS = Path(__file__).parent.parent


def _read(path):
    return json.loads(path.read_text(encoding="utf-8"), parse_float=str)


def examples_by_method():
    """For each method, a list of (report year, inputs)."""
    found = defaultdict(list)
    for path in sorted(TESTS.glob("conformance/methods/*.json")):
        declaration = _read(path)["declaration"]
        for source in declaration["sources"]:
            found[source["method"]].append((declaration["report_year"], source["inputs"]))
    for path in sorted(TESTS.glob("protocols/examples/*.json")):
        for example in _read(path):
            found[example["method"]].append((example["report_year"], example["inputs"]))
    return defaultdict(list, {method.key: found.get(method.key) or _lent(method, found) for method in all_methods()})


def _lent(method, found):
    """A method that borrows another's inputs and has no example of its own takes the other's."""
    lenders = (other for other in all_methods() if other.key in found and issubclass(method.inputs, other.inputs))
    return next((found[other.key] for other in lenders), [])


EXAMPLES = examples_by_method()
