"""A historian's export, with a row for each tag and time, rearranged to have a column for each tag."""

from collections import Counter
from collections.abc import Callable, Iterator

from apps.common.tabular.limits import check_extent
from apps.common.tabular.sheets import Row, Sheet
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.layout import Layout
from apps.common.tabular.tables.reference import FileReference

# A historian has few tags for one source. With more, the column names something else.
_MOST_TAGS = 100
_MOST_COLUMNS = 20


class SheetByTag(Sheet):
    """Each time keeps the number of its first row in the file."""

    def __init__(self, name: str, rows: dict[int, Row]) -> None:
        super().__init__(name)
        self.by_index = rows

    def height(self) -> int:
        return max(self.by_index) + 1

    def rows(self) -> Iterator[Row]:
        return (self.by_index.get(index, []) for index in range(self.height()))


def by_tag(layout: Layout, reference: FileReference) -> SheetByTag | None:
    """None unless it has a column of tags and one of values, and the filer has not matched those as they stand."""
    words = [layout.heading(index).name for index in range(len(layout.titles))[:_MOST_COLUMNS]]

    def named(pattern: Callable[[str], object]) -> list[int]:
        return [index for index, each in enumerate(words) if pattern(each)]

    tags, values = named(vocabulary.TAG_NAMES.fullmatch), named(vocabulary.VALUE_NAMES.fullmatch)
    chosen = {layout.index_of(title) for title in [*filter(None, reference.columns.values()), *reference.only]}
    if (
        len(layout.titles) > _MOST_COLUMNS
        or len(values) != 1
        or not tags
        or chosen & {tags[0], values[0]}
        or not layout.wanted.dated_by
    ):
        return None
    patterns = (vocabulary.UNIT_NAMES, vocabulary.QUALITY, vocabulary.DESCRIPTIONS)
    units, qualities, descriptions = (named(pattern.search) for pattern in patterns)
    units = [
        i
        for i in units
        if any(map(layout.wanted.units.is_unit, layout.samples(i))) or words[i] not in ("unit", "unite")
    ]
    of_the_tag = {*tags, *values, *units, *qualities, *descriptions}
    keys = [index for index in range(len(words)) if index not in of_the_tag]
    return _rearranged(layout, keys, tags[0], values[0], units[:1], qualities[:1], descriptions[:1])


def _rearranged(
    layout: Layout, keys: list[int], tag: int, value: int, unit: list[int], quality: list[int], description: list[int]
) -> SheetByTag | None:
    # A tag that changes its unit becomes two columns, which is then a question.
    columns: dict[tuple[str, ...], int] = {}
    headers = [layout.titles[index] for index in keys]
    rows: dict[int, Row] = {}
    by_key: dict[tuple[object, ...], Row] = {}
    seen = Counter[tuple[object, ...]]()
    for block in layout.sheet.blocks(layout.first_row - 1, len(layout.titles)):
        if block.too_wide and layout.sheet.delimited:
            return None
        for index, cells in enumerate(zip(*block.columns, strict=True), block.start):
            if not "".join(cells).strip():
                continue
            name = (cells[tag].strip(), *(cells[each].strip() for each in unit))
            if name not in columns:
                if len(columns) == _MOST_TAGS:
                    return None
                columns[name] = len(headers)
                said = "".join(f" [{cells[each].strip()}]" for each in description if cells[each].strip())
                headers.append(name[0] + said + "".join(f" ({each})" for each in name[1:] if each))
                headers += [f"{name[0]}{said} {layout.headers[each]}" for each in quality]
            key, at = tuple(cells[each] for each in keys), columns[name]
            # The hour that comes twice in November makes two rows.
            seen[key, at] += 1
            if (row := by_key.get((key, seen[key, at]))) is None:
                row = rows[index] = by_key[key, seen[key, at]] = [*key]
            row += [""] * (len(headers) - len(row))
            row[at : at + 1 + len(quality)] = [cells[each] for each in (value, *quality)]
    check_extent(len(rows), len(headers))
    above = dict(enumerate(layout.head[: layout.header_row - 1]))
    return SheetByTag(layout.sheet.name, above | {layout.header_row - 1: headers} | rows) if rows else None
