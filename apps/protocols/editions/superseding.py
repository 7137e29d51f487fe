"""An edition that the ministry made before a later one shipped still governs its years, but lacks the later rules."""

from itertools import pairwise

from msgspec.structs import replace

from apps.protocols.editions.checks import PARTS
from apps.protocols.engine.edition import Edition
from apps.protocols.regimes import calculator_for


def last_year_governed(edition: Edition) -> int | None:
    shipped = calculator_for(edition.regime).editions
    return edition.last_year or (shipped.last_year_governed(edition.id) if edition.id in shipped.ids() else None)


def editions_lacked(edition: Edition, until: int | None = None) -> list[Edition]:
    """Those that ship for some of its years, up to `until`, and brought a rule or a parameter that it does not have."""
    last = until or last_year_governed(edition)
    return [
        later
        for earlier, later in pairwise(calculator_for(edition.regime).editions.all())
        if later.first_year <= (last or later.first_year) and _keys(later) - _keys(earlier) - _keys(edition)
    ]


def with_rules_lacked(edition: Edition) -> Edition:
    """With what each later edition changed by its first year, except where it has made a change of its own."""
    lacked = editions_lacked(edition, edition.first_year)
    for earlier, later in pairwise(calculator_for(edition.regime).editions.all()):
        if later not in lacked:
            continue
        for part in PARTS:
            own, before = getattr(edition, part), getattr(earlier, part)
            taken = {key: item for key, item in getattr(later, part).items() if own.get(key) in (None, before.get(key))}
            edition = replace(edition, **{part: own | taken})
        if edition.reflects == earlier.reflects:
            edition = replace(edition, reflects=later.reflects)
    return edition


def _keys(edition: Edition) -> set[str]:
    return {*edition.parameters, *edition.rules}
