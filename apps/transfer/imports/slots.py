from django.http import HttpRequest

from apps.declarations.content import Entry
from apps.declarations.models import DraftSource
from apps.support.ui.slots import Panel, fills
from apps.transfer.imports.tables.originals import original_of
from apps.transfer.imports.tables.target import table_of


@fills("source")
def files_in_doubt(request: HttpRequest, source: DraftSource, entry: Entry) -> list[Panel]:
    """The way to the preview, for each table whose file raises a question or an error."""
    in_doubt = {
        finding.field
        for finding in entry.result.findings
        if finding.code in ("file_ambiguous", "invalid_input") and isinstance(source.inputs.get(finding.field), dict)
    }
    return [
        Panel("imports/_reopen.html", {"source": source, "table": table, "original": original})
        for name in sorted(filter(None, in_doubt))
        if (table := table_of(source, name)) and (original := original_of(source, name))
    ]
