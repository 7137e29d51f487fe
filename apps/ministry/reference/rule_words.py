"""An edition's rule, in words."""

from django.utils.translation import gettext as _

from apps.protocols.editions.rule_words import RULE_WORDS
from apps.protocols.engine.edition import Rule


def rule_in_words(rule: Rule) -> str:
    if isinstance(rule.value, bool):
        return _("Yes") if rule.value else _("No")
    return ", ".join(str(RULE_WORDS.get(key, key)) for key in rule.value) or _("None listed")
