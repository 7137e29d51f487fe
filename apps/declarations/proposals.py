"""What a filer can accept in a click, to settle a source's findings."""

from apps.declarations.content import Content, Entry
from apps.protocols.engine import Scope
from apps.protocols.engine.registry import method_in
from apps.protocols.engine.results import Proposal
from apps.support.method_forms.likely_units import likely_units


def unit_proposals(content: Content, entry: Entry) -> list[Proposal]:
    if not entry.result.findings or (method := method_in(content.edition, entry.source.method)) is None:
        return []
    scope = Scope(content.edition, content.file.report_year, {})
    return likely_units(method.inputs, entry.source.inputs, entry.result.findings, scope)


def proposals_of(content: Content, entry: Entry) -> list[Proposal]:
    """The method's own, then the likely units."""
    return [*entry.result.proposals, *unit_proposals(content, entry)]
