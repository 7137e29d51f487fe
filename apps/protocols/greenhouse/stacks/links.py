"""Which stack each source's flue gas goes through. A stack's own may go through another."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from apps.protocols.declaration import Source
from apps.protocols.engine import Text
from apps.protocols.engine.findings import finding
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.result import OFF_SITE

NO_SUCH_STACK = Text(
    "The stack said to measure this source is not a monitored source of this declaration.",
    "La cheminée censée mesurer cette source n’est pas une source surveillée en continu de cette déclaration.",
)
IN_A_CIRCLE = Text(
    "These stacks are said to measure one another. Only the one further downstream measures the other.",
    "Ces cheminées sont censées se mesurer l’une l’autre. Seule celle qui est en aval mesure l’autre.",
)
EMITTED_ELSEWHERE = Text(
    "These gases are emitted elsewhere, so no stack of the establishment measures them.",
    "Ces gaz sont émis ailleurs : aucune cheminée de l’établissement ne les mesure.",
)


@dataclass(eq=False)
class Linked:
    """A calculated source, with those that go straight into it."""

    result: SourceResult
    feeds: "Linked | None" = None
    fed_by: list["Linked"] = field(default_factory=list)

    def with_upstream(self) -> list["Linked"]:
        """Itself and all that reaches it, each before those that feed it."""
        found = [self]
        for linked in found:
            found += linked.fed_by
        return found

    def downstream(self) -> Iterator["Linked"]:
        linked = self.feeds
        while linked:
            yield linked
            linked = linked.feeds


def link(declared: Sequence[Source], results: Sequence[SourceResult]) -> list[Linked]:
    """The sources that go into no other. A link that cannot hold is an error, and is not made."""
    everything = [Linked(result) for result in results]
    named: dict[str, list[Linked]] = defaultdict(list)
    for linked in everything:
        for key in {linked.result.id, linked.result.name}:
            named[key].append(linked)
    for source, linked in zip(declared, everything, strict=True):
        if not (source.measured_by and linked.result.calculated):
            continue
        others = [other for other in named[source.measured_by] if other is not linked]
        # A stack and its boiler may well share a name.
        stacks = [other for other in others if other.result.measured_gases or not other.result.calculated]
        if problem := _problem(linked, stacks):
            linked.result.findings.append(finding("error", "invalid_input", problem, "QC.1.3.4"))
        elif stacks[0].result.calculated:
            linked.feeds = stacks[0]
            stacks[0].fed_by.append(linked)
    return [linked for linked in everything if linked.feeds is None and linked.result.calculated]


def _problem(linked: Linked, stacks: list[Linked]) -> Text | None:
    if len(stacks) != 1:
        return NO_SUCH_STACK
    if linked.result.category in OFF_SITE:
        return EMITTED_ELSEWHERE
    return IN_A_CIRCLE if linked in stacks[0].downstream() else None
