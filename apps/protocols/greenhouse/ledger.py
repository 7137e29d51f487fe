"""Every tonne has one account: by source, fuel, gas and origin. Totals and a correction's error are sums over it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from msgspec import Struct

from apps.protocols.engine import ZERO
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.results import Account, SourceResult
from apps.protocols.greenhouse.gases import add_gases, co2e_of
from apps.protocols.greenhouse.result import CapturedGas, GreenhouseResult, without_residue

# The line of the establishment's own emissions. Any other is named by a category that the edition sets apart.
MAIN_LINE = ""


class Entry(Struct, frozen=True):
    """`source` is its place in the declaration. `fuel` is empty for a process, or for what a stack measured."""

    source: int
    fuel: str
    gas: str
    biomass: bool
    tonnes: Decimal
    line: str
    verified: bool


class Removal(Struct, frozen=True):
    """A gas that a source counts, and that was then captured or transferred."""

    operation: str
    gas: str
    biomass: bool
    tonnes: Decimal
    verified: bool

    @classmethod
    def of_co2(cls, operation: str, tonnes: Decimal, *, biomass: bool) -> "Removal":
        return cls(operation, "CO2", biomass, tonnes, not biomass)


def other_removals(rows: Iterable[CapturedGas]) -> list[Removal]:
    return [
        Removal(row.operation, row.gas, False, row.tonnes, row.verified) for row in rows if not row.already_deducted
    ]


def line_of(source: SourceResult, edition: Edition) -> str:
    return source.category if source.category in edition.listed("separate_lines") else MAIN_LINE


def in_total(source: SourceResult, edition: Edition) -> bool:
    return line_of(source, edition) == MAIN_LINE


def in_verification(source: SourceResult, edition: Edition) -> bool:
    return in_total(source, edition) and source.category not in edition.listed("unverified_categories")


class Ledger:
    """The sources' stacks must have been settled, as they are in any result."""

    def __init__(self, edition: Edition, sources: Sequence[SourceResult], removals: Iterable[Removal]) -> None:
        self.edition, self.removals = edition, list(removals)
        self.entries = [
            Entry(index, fuel, gas, biomass, tonnes, line_of(source, edition), verified and not biomass)
            for index, source in enumerate(sources)
            for verified in [in_verification(source, edition)]
            for fuel, account in accounts_of(source)
            for gas, biomass, tonnes in _amounts(account)
        ]

    @classmethod
    def of(cls, result: GreenhouseResult, edition: Edition) -> "Ledger":
        def not_upstream(captured: Mapping[str, Decimal], upstream: Mapping[str, Decimal], key: str) -> Decimal:
            return captured.get(key, ZERO) - upstream.get(key, ZERO)

        removals = []
        for operation in result.captured_co2:
            whole = not_upstream(result.captured_co2, result.captured_upstream_co2, operation)
            fossil = not_upstream(result.fossil_captured_co2, result.fossil_captured_upstream_co2, operation)
            removals.append(Removal.of_co2(operation, fossil, biomass=False))
            removals.append(Removal.of_co2(operation, whole - fossil, biomass=True))
        return cls(edition, result.sources, [*removals, *other_removals(result.captured_other_gases)])

    def on_line(self, line: str = MAIN_LINE) -> list[Entry]:
        return [entry for entry in self.entries if entry.line == line]

    def gases(self) -> dict[str, Decimal]:
        """Those of the total, without CO₂ from biomass."""
        return add_gases({entry.gas: entry.tonnes} for entry in self.on_line() if not entry.biomass)

    def biomass_co2(self) -> Decimal:
        return sum((entry.tonnes for entry in self.on_line() if entry.biomass), ZERO)

    def co2e(self, entries: Iterable[Entry]) -> Decimal:
        return co2e_of(self.edition, add_gases({entry.gas: entry.tonnes} for entry in entries))

    def removed(self, rule: str, counts: Callable[[Removal], bool] = lambda removal: True) -> dict[str, Decimal]:
        """By gas, the tonnes of the operations that this rule of the edition lists."""
        listed = (removal for removal in self.removals if removal.operation in self.edition.listed(rule))
        return add_gases({removal.gas: removal.tonnes} for removal in listed if counts(removal))


def accounts_of(source: SourceResult) -> list[tuple[str, Account]]:
    """Each fuel's account, then what no fuel accounts for."""
    of_fuels = add_gases(use.gases for use in source.fuels)
    rest = Account(
        gases={gas: _less(tonnes, of_fuels.get(gas, ZERO)) for gas, tonnes in source.gases.items()},
        biomass_co2=_less(source.biomass_co2, sum((use.biomass_co2 for use in source.fuels), ZERO)),
    )
    return [*((use.fuel, use) for use in source.fuels), ("", rest)]


def _less(whole: Decimal, part: Decimal) -> Decimal:
    return whole - part if not part or without_residue(whole - part) else ZERO


def _amounts(account: Account) -> Iterator[tuple[str, bool, Decimal]]:
    yield from ((gas, False, tonnes) for gas, tonnes in account.gases.items() if tonnes)
    if account.biomass_co2:
        yield "CO2", True, account.biomass_co2
