"""Versions handed to a verifier that can no longer be filed, so that a report on them would be signed in vain."""

from msgspec.structs import replace

from apps.common.canonical import canonical_json
from apps.common.text import Text
from apps.declarations.content import content_of_version
from apps.declarations.draft_content import content_of_draft, edition_of
from apps.declarations.earlier_release import is_of_earlier_release, says_the_same
from apps.declarations.models import Draft, Version
from apps.protocols.engine.edition import Edition
from apps.verification.models import Mandate

ABANDONED = Text("The version handed over was voided or replaced.", "La version remise a été annulée ou remplacée.")
DISCARDED = Text(
    "The draft that was handed over has been discarded.", "Le brouillon qui avait été remis a été abandonné."
)
NEW_EDITION = Text(
    "Another edition of the rules now governs the declaration, so the version handed over can no longer be filed.",
    "Une autre édition des règles régit maintenant la déclaration; la version remise ne peut donc plus être transmise.",
)
NEW_RELEASE = Text(
    "The service was upgraded, and the draft no longer gives the inputs and figures of the version handed over, "
    "which can therefore no longer be filed.",
    "Le service a été mis à niveau, et le brouillon ne donne plus les données et les résultats de la version remise, "
    "qui ne peut donc plus être transmise.",
)
NEW_CONTEXT = Text(
    "The establishment’s description, its operator, its carbon-market status or its earlier years have changed, so "
    "the version handed over can no longer be filed.",
    "La description de l’établissement, son exploitant, son statut au marché du carbone ou ses années antérieures ont "
    "changé; la version remise ne peut donc plus être transmise.",
)


def why_outdated(version: Version) -> Text | None:
    """Unless an earlier release froze it, changes to the draft itself do not count: the emitter can undo them."""
    if version.is_submitted:
        return ABANDONED if version.is_voided else None
    declaration, content = version.declaration, content_of_version(version)
    if declaration.in_force_id != version.corrects_id:
        return ABANDONED
    if (draft := Draft.objects.filter(declaration=declaration).first()) is None:
        return DISCARDED
    if is_of_earlier_release(version):
        return None if says_the_same(content, content_of_draft(draft)) else NEW_RELEASE
    if edition_of(draft).id != version.edition:
        return NEW_EDITION
    completed = replace(content.file)
    content.regime.complete(completed, declaration)
    same = canonical_json(completed.to_document()) == canonical_json(content.file.to_document())
    return None if same else NEW_CONTEXT


def mandates_outdated_by(edition: Edition) -> list[Mandate]:
    """The open ones that publishing it would outdate. A correction keeps its edition, and so does an election."""
    mandates = Mandate.objects.filter(
        status__in=Mandate.OPEN,
        outdated=False,
        declaration__regime=edition.regime,
        declaration__in_force=None,
        declaration__draft__elected_edition="",
        version__submission=None,
    ).select_related("declaration__establishment", "body__organization", "version")
    return [mandate for mandate in mandates if edition.covers(mandate.declaration.year)]
