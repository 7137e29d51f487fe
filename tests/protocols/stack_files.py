"""A stack's file of 2016, with the rest of its year marked as idle, and the clicks that answer its questions."""

from datetime import datetime, timedelta

from tests.protocols.reading_files import run_with_file

NEW_YEAR = datetime.fromisoformat("2016-01-01")
REST_IDLE = [{"start": "2016-01-03T00:00", "end": "2016-12-31T23:59", "treatment": "no_operation"}]
BY_FLOW = {
    "measured_as": "concentration",
    "concentration_basis": "wet",
    "flow_basis": "wet",
    "flow_temperature": "20",
    "flow_pressure": "101.325",
}


class StackFile:
    """`cells` follow the date in each row. They should fill two days."""

    def __init__(self, header, cells, minutes=60, method="qc1.continuous_monitoring", columns=None, **inputs):
        starts = (NEW_YEAR + timedelta(minutes=n * minutes) for n in range(len(cells)))
        rows = (f"{start:%Y-%m-%d %H:%M},{cell}" for start, cell in zip(starts, cells, strict=True) if cell is not None)
        self.content = "\n".join([f"Date,{header}", *rows])
        self.method, self.inputs = method, {"gaps": REST_IDLE, "reference": {"columns": columns or {}}} | inputs
        self.calculate()

    def calculate(self):
        self.result = run_with_file(self.method, "readings", self.content, **self.inputs)
        self.asked = {finding.code for finding in self.result.findings if finding.blocks}
        self.offered = {proposal.key: proposal for proposal in self.result.proposals}
        self.tonnes = sum(self.result.gases.values())

    def click(self, key):
        self.inputs = self.offered[key].applied_to(self.inputs)
        self.calculate()
        return self
