"""Storing a file that is uploaded for a declaration, within its operator's quota."""

from uuid import UUID

from django.core.files import File

from apps.declarations.models import Declaration
from apps.facilities.selectors import former_tenure
from apps.support.storage.files import store
from apps.support.storage.models import StoredFile


def filer_id_of(declaration: Declaration) -> UUID | None:
    return (former_tenure(declaration.establishment, declaration.year) or declaration.establishment).operator_id


def store_for(declaration: Declaration, content: bytes | File, *, needed_to_sign: bool = False) -> StoredFile:
    return store(content, quota_of=filer_id_of(declaration), needed_to_sign=needed_to_sign)
