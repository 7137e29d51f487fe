"""A declaration calculated again, with every figure linked to the inputs, factors and steps that gave it."""

from copy import deepcopy

from msgspec import Struct

from apps.protocols.calculate import calculate
from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.followed_inputs import Entries, following
from apps.protocols.engine.reader import FileOpener
from apps.protocols.engine.results import Result
from apps.protocols.engine.sources import calculate_source

# The product's own limit on the rows of files that are followed: three years of hours.
MOST_ROWS_FOLLOWED = 3 * 8784


class FollowedCalculation(Struct):
    """`of_sources` is in the order of the declaration's sources. `result` is not fit to be stored."""

    result: Result
    of_sources: list[Entries]
    of_sections: Entries


def follow(declaration: DeclarationFile, edition: Edition, open_file: FileOpener | None = None) -> FollowedCalculation:
    results, of_sources, rows_left = [], [], MOST_ROWS_FOLLOWED
    for source in declaration.sources:
        with following(rows_left) as entries:
            results.append(calculate_source(source.method, source.inputs, edition, declaration.report_year, open_file))
        of_sources.append(entries)
        rows_left = entries.rows_left
    with following(rows_left) as of_sections:
        result = calculate(declaration, edition, open_file=open_file, source_results=deepcopy(results))
    return FollowedCalculation(result, of_sources, of_sections)
