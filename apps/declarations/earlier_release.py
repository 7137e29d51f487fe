"""A draft that an earlier release froze for a verifier. Frozen again, it would have another hash, and no report."""

from decimal import Decimal

from apps.common.canonical import canonical_json
from apps.common.version import __version__
from apps.declarations.content import Content, content_of_version
from apps.declarations.draft_content import content_of_draft
from apps.declarations.models import Draft, Version
from apps.protocols.greenhouse.result import without_residue
from apps.protocols.recomputation import have_same_figures


def content_to_sign(draft: Draft) -> Content:
    """The draft as it is calculated now, or else that frozen version for as long as it says the same."""
    fresh = content_of_draft(draft)
    version = fresh.regime.version_with_verifier(draft.declaration)
    if version and is_of_earlier_release(version) and version.corrects_id == draft.corrects_id:
        frozen = content_of_version(version)
        return frozen if says_the_same(frozen, fresh) else fresh
    return fresh


def is_of_earlier_release(version: Version) -> bool:
    return not version.is_submitted and content_of_version(version).engine_version != __version__


def says_the_same(frozen: Content, fresh: Content) -> bool:
    """An edition that came with the upgrade is part of it. One that the ministry published is a change of the rules."""
    shipped = {edition.id for edition in fresh.regime.calculator.editions.all()}
    return (
        fresh.edition.id in {frozen.edition.id, *shipped}
        and not any(finding.severity == "error" for finding in fresh.result.findings)
        and _inputs(frozen) == _inputs(fresh)
        and _correction(frozen) == _correction(fresh)
        and have_same_figures(frozen.result, fresh.result)
    )


def _inputs(content: Content) -> bytes:
    """Releases differ in how much of the record they copy into the file, so earlier years count by their totals."""
    file = content.file
    typed = [file.sources, file.sections, file.source_groups, file.notes, file.justifications, file.documents]
    years = [(past.report_year, past.total_co2e, past.verification_co2e) for past in file.history]
    return canonical_json([typed, years, file.identity, file.elected_edition])


def _correction(content: Content) -> object:
    if (correction := content.correction) is None:
        return None
    return correction.notice, without_residue(Decimal(correction.size["error_co2e"])), correction.size["must_verify"]
