"""Storing a file that is uploaded for a declaration, within its operator's quota."""

from django.core.files import File

from apps.declarations.models import Declaration
from apps.facilities.selectors import operator_id_for
from apps.support.storage.files import store
from apps.support.storage.models import StoredFile


def store_for(declaration: Declaration, content: bytes | File, *, needed_to_sign: bool = False) -> StoredFile:
    operator_id = operator_id_for(declaration.establishment, declaration.year)
    return store(content, quota_of=operator_id, needed_to_sign=needed_to_sign)
