from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from tests.protocols.helpers import source


def run_with_file(method, table, content, reference=None, year=2016, **inputs):
    """One source's result, with `table` read from `content`."""
    inputs[table] = {"file": "data.csv", **(reference or {})}
    declaration = read_declaration({"report_year": year, "sources": [source(method, inputs)]})
    data = content.encode() if isinstance(content, str) else content
    return calculate(declaration, open_file=lambda _: data).sources[0]


def errors(result):
    return [finding.message.en for finding in result.findings if finding.severity == "error"]
