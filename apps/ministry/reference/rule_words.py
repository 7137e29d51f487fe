"""An edition's rule, in words."""

from django.utils.translation import gettext as _

from apps.protocols.engine.edition import Rule
from apps.protocols.greenhouse.captured import OPERATIONS
from apps.protocols.methods.other import CATEGORIES


def rule_in_words(rule: Rule) -> str:
    if isinstance(rule.value, bool):
        return _("Yes") if rule.value else _("No")
    names = {
        **OPERATIONS,
        **CATEGORIES,
        "fuel_distribution": _("Distribution of fuels"),
        "imported_electricity": _("Imported electricity"),
    }
    return ", ".join(str(names.get(key, key)) for key in rule.value) or _("None listed")
