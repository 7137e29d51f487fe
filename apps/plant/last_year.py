"""The declaration before this one, where the same operator filed it."""

from apps.declarations.carrying import has_same_operator, previous_declaration
from apps.declarations.content import Content, content_of_version
from apps.declarations.history import is_totals_only
from apps.declarations.models import Declaration


def content_before(declaration: Declaration) -> Content | None:
    """A former operator's figures by source are not the present one's to see."""
    previous = previous_declaration(declaration)
    if previous is None or previous.in_force is None or not has_same_operator(previous, declaration):
        return None
    content = content_of_version(previous.in_force)
    return None if is_totals_only(content.result.sources) else content
