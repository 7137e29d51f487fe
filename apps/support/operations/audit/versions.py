"""Whether a version's columns say what its document says, and whether its figures still recompute."""

from collections.abc import Iterator
from decimal import Decimal

from apps.declarations.content import Content, content_of_version
from apps.declarations.models import Version
from apps.declarations.recalculation import recalculate
from apps.declarations.services.versions import correction_summary
from apps.protocols.greenhouse.result import without_residue
from apps.support.operations.audit.findings import Finding, Kind, disagreements


def check_version(version: Version) -> Iterator[Finding]:
    subject = f"{version} ({version.submission.receipt if version.is_submitted else version.pk})"
    # One record that cannot be read, in whatever way, must not end the audit of the others.
    try:
        content = content_of_version(version)
        columns = _columns(version, content)
    except Exception as error:
        yield Finding(Kind.DOCUMENT, subject, f"it cannot be read: {error!r}")
        return
    yield from disagreements(subject, columns)
    try:
        found = recalculate(version)
    except Exception as error:
        yield Finding(Kind.RECOMPUTED, subject, f"it could not be recomputed: {error!r}")
        return
    for each in found.differences:
        yield Finding(Kind.RECOMPUTED, subject, f"{each.figure}: signed {each.signed}, recomputed {each.recomputed}")
    for reason in found.reasons:
        yield Finding(Kind.RECOMPUTED, subject, f"calculated by release {found.release}. {reason}")


def _columns(version: Version, content: Content) -> dict[str, tuple[object, object]]:
    main = content.result.headline()[0]
    summary = content.regime.summary(content.result, content.edition) | correction_summary(content)
    return {
        "regime": (version.declaration.regime, content.file.regime),
        "year": (version.declaration.year, content.file.report_year),
        "operator": (str(version.operator_id or ""), (content.file.identity.get("operator") or {}).get("id", "")),
        "edition": (version.edition, content.edition.id),
        "main_figure": (version.main_figure, without_residue(main.value) if isinstance(main.value, Decimal) else None),
        "main_unit": (version.main_unit, main.unit),
        "corrects": (version.corrects and version.corrects.sha256, content.correction and content.correction.corrects),
        "files": (
            sorted(version.files.values_list("file_id", flat=True)),
            sorted({document.sha256 for _, document in content.documents}),
        ),
        **{f"summary.{key}": (version.summary.get(key), summary.get(key)) for key in version.summary | summary},
    }
