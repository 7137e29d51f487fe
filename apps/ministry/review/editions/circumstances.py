"""Words for what a row of the table of eligibility can name."""

from fnmatch import fnmatchcase

from django.utils.translation import gettext as _

from apps.ministry.reference.described_fuels import circumstance_in_words
from apps.protocols.editions.law_checks import CIRCUMSTANCES
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import methods_in


def method_patterns(edition: Edition) -> dict[str, str]:
    patterns: dict[str, str] = {}
    for method in methods_in(edition):
        whole = _("%(protocol)s, every method") % {"protocol": f"{method.protocol.number} {method.protocol.title}"}
        patterns.setdefault(f"{method.key.partition('.')[0]}.*", whole)
        patterns[method.key] = f"{method.citation} · {method.title}"
    named = {pattern for row in edition.restrictions() for pattern in row.methods + row.unless_declared}
    for pattern in sorted(named - patterns.keys()):
        words = [f"{m.citation} · {m.title}" for m in methods_in(edition) if fnmatchcase(m.key, pattern)]
        patterns[pattern] = ", ".join(words) or pattern
    return patterns


def fuel_patterns(edition: Edition) -> dict[str, str]:
    fuels = {key: str(fuel.label) for key, fuel in edition.all_fuels().items()}
    named = {pattern for row in edition.restrictions() for pattern in row.fuels + row.except_fuels} - {"*", *fuels}
    families = {
        pattern: ", ".join(label for key, label in fuels.items() if fnmatchcase(key, pattern)) or pattern
        for pattern in sorted(named)
    }
    return {"*": _("Any fuel")} | dict(sorted((fuels | families).items(), key=lambda item: item[1]))


def circumstance_words(edition: Edition) -> dict[str, str]:
    """The usual ones, those that the table names, and the boxes and choices of the edition's own methods."""
    named = [*CIRCUMSTANCES, *(name for row in edition.restrictions() for name in row.when + row.unless)]
    words = {name: circumstance_in_words(edition, name) for name in dict.fromkeys(named)}
    for item in [item for method in edition.methods.values() if method for item in method.inputs]:
        words |= {item.name: str(item.label)} if item.type == "flag" else {}
        words |= {f"{item.name}={key}": f"{item.label} — {option}" for key, option in item.options.items()}
    return words
