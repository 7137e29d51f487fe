"""Check the shipped editions' tables against the text of the two orders, figure by figure and in order.

Usage: python -m scripts.check_tables ORDER_OF_2010.txt ORDER_OF_2015.txt
Each text is plain, with a tab between a table's cells.
"""

import re
import sys
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from apps.protocols.engine.edition import EditionTable
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS

HEADING = re.compile(r"(?:^[« ]*|\*\*[« ]*)(?:Tableau (\d+-\d+)|ANNEXE (A\.1))", re.MULTILINE)
END = re.compile(r"^[*« ]*(?:Tableau \d|QC\.\d+\. |ANNEXE|\d+\. L|\d+° dans le protocole)", re.MULTILINE)
FIGURE = re.compile(r"(-?\d[\d ]*(?:,\d+)?)(?: ?(?:[x×] ?10 ?\^\{?|[eE])([-+]?\d+)\}?)?(?: \^[a-z])?")
# Read from a row's name rather than from a cell.
NOT_IN_CELLS = {"water"}
# Printed as two lists, one under the other, and shipped side by side.
REARRANGED = {"29-2"}


def figures_in(line: str) -> Iterator[Decimal]:
    line = re.sub(r"</?b>", "", re.sub(r"<sup>(.*?)</sup>", r"^\1", line)).replace("\\times", "×")
    # A range, or a pair of constants, is two figures in one cell.
    for cell in re.split(r"\t| – |\b[AB] = ", line):
        if found := FIGURE.fullmatch(cell.strip(" *$")):
            yield Decimal(f"{found[1].replace(' ', '').replace(',', '.')}e{found[2] or 0}")


def printed_tables(text: str) -> dict[str, list[Decimal]]:
    tables = {}
    for heading in HEADING.finditer(text):
        end = END.search(text, heading.end())
        lines = text[heading.end() : end.start() if end else None].splitlines()
        tables[heading[1] or heading[2]] = [figure for line in lines if "\t" in line for figure in figures_in(line)]
    return tables


def shipped_figures(table: EditionTable) -> list[Decimal]:
    return [value for row in table.rows.values() for column, value in row.values.items() if column not in NOT_IN_CELLS]


def main(orders: list[str]) -> int:
    differing = 0
    for edition_id, path in zip(("qc-2010", "qc-2016"), orders, strict=True):
        tables = QUEBEC_EDITIONS.get(edition_id).tables
        for number, printed in printed_tables(Path(path).read_text(encoding="utf-8")).items():
            shipped = shipped_figures(tables[number]) if number in tables else []
            agree = sorted(shipped) == sorted(printed) if number in REARRANGED else shipped == printed
            print(f"{edition_id} {number}: {len(printed)} figures {'agree' if agree else 'DIFFER'}")
            if not agree:
                differing += 1
                print("  printed", *printed, "\n  shipped", *shipped)
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
