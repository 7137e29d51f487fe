"""A voided version that nothing has replaced yet, which its filer can take up again."""

from typing import Any

from django.db.models import OuterRef, Q, QuerySet, Subquery

from apps.declarations.filings import filing_of
from apps.declarations.models import Declaration, Voiding

_LATEST_FIRST = Voiding.objects.order_by("-voided_at")


def standing_voiding(declaration: Declaration) -> Voiding | None:
    return filing_of(declaration).standing_voiding


def with_voiding(declarations: QuerySet[Declaration]) -> QuerySet[Any]:
    """Adds `voided_at` and `voided_because`, which are None unless a voiding left no version in force."""
    own = _LATEST_FIRST.filter(
        submission__version__declaration=OuterRef("pk"), submission__version__declaration__in_force=None
    )
    return declarations.annotate(
        voided_at=Subquery(own.values("voided_at")[:1]), voided_because=Subquery(own.values("reason")[:1])
    )


def started_declarations(declarations: QuerySet[Declaration]) -> QuerySet[Any]:
    """Those with a draft or a submission, each with `has_draft` and what `with_voiding` adds."""
    known = with_voiding(declarations).annotate(has_draft=Q(draft__isnull=False))
    return known.filter(Q(has_draft=True) | Q(in_force__isnull=False) | Q(voided_at__isnull=False))
