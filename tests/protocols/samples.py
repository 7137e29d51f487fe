"""A valid source for every method: the conformance cases, and examples for what they do not reach."""

from pathlib import Path

from tests.conformance.cases import CASE_FILES, load_case


def all_samples():
    """Each has `method`, `report_year` and `inputs`."""
    cases = [load_case(path)["declaration"] for path in CASE_FILES if path.parent.name == "methods"]
    samples = [source | {"report_year": case["report_year"]} for case in cases for source in case["sources"]]
    for path in sorted((Path(__file__).parent / "examples").glob("*.json")):
        samples += load_case(path)
    return samples
