"""Recording a greenhouse gas declaration that reached the ministry on paper or by mail."""

from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from uuid import uuid4

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from msgspec.structs import replace

from apps.common.errors import RefusedError
from apps.common.numbers import plain
from apps.common.text import TextError
from apps.declarations.content import Content, opener
from apps.declarations.history import TOTALS_ONLY
from apps.declarations.models import Declaration, Submission
from apps.declarations.regimes import regime_of
from apps.declarations.services.drafts import main_declaration_of
from apps.declarations.services.submitting import record_outside_filing
from apps.facilities.models import Establishment
from apps.ministry.editions.governing import governing_edition
from apps.ministry.review.access import require_campaigns
from apps.ministry.review.reasons import required_reason
from apps.protocols.calculate import calculate
from apps.protocols.declaration import DeclarationFile, Document, Source
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.greenhouse.sections import with_sources_renamed
from apps.support.accounts.models import User
from apps.support.storage.files import safe_filename
from apps.support.storage.models import StoredFile

MOST_ERRORS_SHOWN = 5
# A frozen source's name and explanation have one wording, whatever the reader's language.
EXPLANATION = (
    "Totaux par gaz transcrits de l’original joint, qui seul fait foi des sources et des méthodes. / Totals by gas "
    "copied from the attached original, which alone states the sources and methods."
)


def file_of_totals(
    year: int, tonnes: Mapping[str, Decimal], biomass_co2: Decimal | None, basis: str
) -> DeclarationFile:
    rows: list[dict[str, object]] = [{"gas": gas, "tonnes": plain(amount)} for gas, amount in tonnes.items()]
    if biomass_co2 is not None:
        rows.append({"gas": "CO2", "tonnes": plain(biomass_co2), "biomass": True})
    inputs = {"ground": "no_protocol", "basis": basis, "explanation": EXPLANATION, "emissions": rows}
    return DeclarationFile(report_year=year, sources=[Source(name=TOTALS_ONLY, method="other.reported", inputs=inputs)])


@transaction.atomic
def record_filing(
    user: User,
    establishment: Establishment,
    file: DeclarationFile,
    original: tuple[StoredFile, str],
    now: datetime,
    *,
    received_at: datetime,
    signer_name: str,
    reason: str,
) -> Submission:
    """It is recorded as it came, breaches and all, but it must calculate."""
    require_campaigns(user)
    if file.regime != GREENHOUSE_GASES:
        raise RefusedError(_("This file is not a greenhouse gas declaration."))
    if received_at > now:
        raise RefusedError(_("The time of receipt is in the future."))
    if timezone.localdate(received_at).year < file.report_year:
        raise RefusedError(_("The time of receipt is before the year reported."))
    declaration = main_declaration_of(establishment, file.regime, file.report_year)
    content = _content(declaration, file, Document(name=safe_filename(original[1]), sha256=original[0].sha256))
    return record_outside_filing(
        user,
        declaration,
        content,
        now,
        received_at=received_at,
        signer_name=signer_name,
        reason=required_reason(reason),
    )


def _content(declaration: Declaration, given: DeclarationFile, original: Document) -> Content:
    regime, file = regime_of(declaration.regime), replace(given, frozen=None, documents=[original])
    regime.complete(file, declaration)
    file.sources = _adopted(file, original)
    try:
        edition = governing_edition(file.regime, file.report_year, file.elected_edition)
        result = calculate(file, edition, open_file=opener([original.sha256]))
    except TextError as problem:
        raise RefusedError(str(problem.message)) from problem
    errors = [
        f"{finding.source} — {finding.message}" if finding.source else str(finding.message)
        for finding in result.findings
        if finding.severity == "error"
    ]
    if errors or not file.sources:
        causes = errors[:MOST_ERRORS_SHOWN] or [_("It has no source.")]
        raise RefusedError(" ".join([_("The declaration cannot be calculated."), *causes]))
    return Content(file, edition, result, regime.title_of(declaration), regime.attestation)


def _adopted(file: DeclarationFile, original: Document) -> list[Source]:
    """Sources get ids of this service's own. The original stands for their documents, which did not come with them."""
    ids = [str(uuid4()) for _source in file.sources]
    stacks = {
        key: new for source, new in zip(file.sources, ids, strict=True) for key in (source.name, source.id) if key
    }
    file.sections = with_sources_renamed(file.sections, stacks)
    installations = {key: item["id"] for item in file.identity["installations"] for key in (item["id"], item["name"])}
    return [
        replace(
            source,
            id=new,
            name=source.name[:200],
            measured_by=stacks.get(source.measured_by, source.measured_by),
            installation=installations.get(source.installation, ""),
            documents=[original] if source.documents else [],
        )
        for source, new in zip(file.sources, ids, strict=True)
    ]
