"""What still stands between an edition's methods and its being proposed."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.ministry.review.editions.entries import change_to, last_known
from apps.protocols.editions.checks import check_edition
from apps.protocols.editions.differences import changed_methods
from apps.protocols.editions.examples import example_problems
from apps.protocols.editions.shape import Problem
from apps.protocols.engine.edition import Edition


@dataclass(frozen=True)
class Unfinished:
    key: str
    title: object
    problems: list[Problem]


def unfinished_methods(edition: Edition, base: Edition) -> list[Unfinished]:
    """Those with a mistake, with a worked example that fails, or changed and with none."""
    found: dict[str, list[Problem]] = {}
    for problem in [*check_edition(edition, base), *example_problems(edition, base, required=True)]:
        if problem.path[:1] == ("methods",) and problem.path[1:]:
            found.setdefault(problem.path[1], []).append(problem)
    return [
        Unfinished(key, getattr(last_known(edition, base, "methods", key), "title", key), problems)
        for key, problems in found.items()
    ]


def methods_changed(edition: Edition, base: Edition, unfinished: list[Unfinished]) -> list[tuple[str, Any, str, bool]]:
    """Each one's key, itself, what became of it, and whether it is unfinished."""
    to_finish = [method.key for method in unfinished]
    own = {key: change for key in edition.methods if (change := change_to(edition, base, "methods", key))}
    changes: dict[str, str] = {**dict.fromkeys(to_finish, ""), **changed_methods(base, edition), **own}
    return [
        (key, known, change, key in to_finish)
        for key, change in changes.items()
        if (known := last_known(edition, base, "methods", key))
    ]


def refusal_words(unfinished: list[Unfinished]) -> str:
    words = _("It cannot be proposed until these methods have no mistake and pass their worked examples: %(titles)s.")
    return words % {"titles": "; ".join(str(method.title) for method in unfinished)}
