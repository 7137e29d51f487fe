"""A declaration with the rows that nearly every use of it needs. Nothing here checks who asks."""

from uuid import UUID

from django.db.models import QuerySet

from apps.declarations.models import Declaration
from apps.support.database.compiled import compiled


def declaration_with_id(declaration_id: UUID) -> Declaration | None:
    declaration = next(iter(_declarations(declaration_id)), None)
    if declaration and declaration.in_force:
        declaration.in_force.declaration = declaration
    return declaration


def reload(declaration: Declaration) -> None:
    """As `refresh_from_db`, but its establishment and operator come in the same query."""
    [fresh] = _with_operator(declaration.pk)
    declaration._state.fields_cache.clear()
    vars(declaration).pop("_prefetched_objects_cache", None)
    for field in Declaration._meta.concrete_fields:
        setattr(declaration, field.attname, getattr(fresh, field.attname))
    declaration.establishment = fresh.establishment


@compiled
def _declarations(declaration_id: UUID) -> QuerySet[Declaration]:
    related = ["establishment__operator__organization", "draft__corrects"]
    related += ["in_force__submission__sealed", "in_force__submission__voiding"]
    return Declaration.objects.filter(pk=declaration_id).select_related(*related).order_by()


@compiled
def _with_operator(declaration_id: UUID) -> QuerySet[Declaration]:
    return (
        Declaration.objects.filter(pk=declaration_id).select_related("establishment__operator__organization").order_by()
    )
