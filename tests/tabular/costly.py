"""Small files that ask for a great deal of memory or time. Each holds the same good table, where it can."""

import io
import struct
import zipfile

from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from tests.tabular.workbooks import SAMPLES

HEADER = ["Date", "Quantité (m³)", "PCS (GJ/m³)"]
_VOLUMES = [9123, 8612, 7734, 6118, 4523, 3811, 3527, 3615, 4239, 5621, 7016, 8844]
MONTHS = [[f"2016-{month:02}-01", volume, 0.038] for month, volume in enumerate(_VOLUMES, 1)]
CUBIC_METRES = sum(_VOLUMES)
CSV = "".join(",".join(map(str, row)) + "\n" for row in [HEADER, *MONTHS]).encode()
_LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return output.getvalue()


def xlsx_of(*sheets, texts="", prolog="", method=zipfile.ZIP_DEFLATED):
    """From the XML inside each sheet."""
    numbers = range(len(sheets))
    listed = "".join(f'<sheet name="S{n}" r:id="r{n}"/>' for n in numbers)
    links = "".join(f'<Relationship Id="r{n}" Type="{_LINK}/worksheet" Target="s{n}.xml"/>' for n in numbers)
    parts = {
        "[Content_Types].xml": "<Types/>",
        "xl/workbook.xml": f'<workbook xmlns:r="{_LINK}"><sheets>{listed}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
        "xl/sharedStrings.xml": f"<sst>{texts}</sst>",
    }
    return zipped(parts | {f"xl/s{n}.xml": f"{prolog}<worksheet>{sheets[n]}</worksheet>" for n in numbers}, method)


def _text(words, address=""):
    return f'<c{address and f" r={address!r}"} t="inlineStr"><is><t>{words}</t></is></c>'


def _row(cells, more=""):
    return f"<row>{''.join(_text(c) if isinstance(c, str) else f'<c><v>{c}</v></c>' for c in cells)}{more}</row>"


TABLE = "".join(map(_row, [HEADER, *MONTHS]))
_FAR_DOWN = f'<row r="1000000">{_text("x", "AD1000000")}</row>'


def ods_of(more):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in [HEADER, *MONTHS])
    body = f'<office:spreadsheet><table:table table:name="S">{rows}{more}</table:table></office:spreadsheet>'
    return zipped({"content.xml": f"<office:document-content>{body}</office:document-content>"})


def _repeated(rows, columns, cell=""):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}" {cell}/></table:table-row>'
    )


_ONE = 'office:value-type="float" office:value="1"'


def _xls_with_a_loop():
    """Its workbook is made a short stream, whose first sector leads to itself."""
    content = bytearray((SAMPLES / "sample.xls").read_bytes())
    entry = content.index("Workbook".encode("utf-16-le"))
    struct.pack_into("<II", content, entry + 116, 0, 1000)
    [short_table] = struct.unpack_from("<I", content, 60)
    struct.pack_into("<I", content, 512 * (short_table + 1), 0)
    return bytes(content)


def _entities():
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    return xlsx_of(TABLE + _row(["&e10;"]), prolog=f'<!DOCTYPE worksheet [<!ENTITY e0 "ha">{laughs}]>')


# The table in each of these is sound.
READABLE = {
    "a stray cell far down six sheets": lambda: xlsx_of(TABLE + _FAR_DOWN, *[_FAR_DOWN] * 5),
    "a stray cell in the last corner": lambda: xlsx_of(f'{TABLE}<row r="1048576">{_text("x", "XFD1048576")}</row>'),
    "a stray cell far along the header": lambda: xlsx_of(_row(HEADER, _text("x", "XFD1")) + "".join(map(_row, MONTHS))),
    "a merged range to the last corner": lambda: xlsx_of(
        f'{TABLE}{_FAR_DOWN}<mergeCell ref="A20:XFD1048576"/><col min="40" max="99999999999" hidden="1"/>'
    ),
    "a header of 120 KB": lambda: CSV.replace(b"\n", b"," + b"ab (m3) x " * 12_000 + b"\n", 1),
    "16,000 headers": lambda: CSV.replace(b"\n", b"".join(b",Unit %d" % n for n in range(16_000)) + b"\n", 1),
    "16,000 titles": lambda: b"".join(b"titre %d," % (n % 1000) for n in range(16_000)) + b"\n" + CSV,
    "empty ODS cells repeated": lambda: ods_of(_repeated(10**9, 10**9)),
    "an ODS cell after a million empty rows": lambda: ods_of(
        _repeated(10**6, 1024) + _repeated(1, 1, 'office:value-type="string" office:string-value="x"')
    ),
}
_FAR_RIGHT = "".join(f'<row><c r="XFD{n}"><v>1</v></c></row>' for n in range(1, 9999))
_SHARED = '<row><c t="s"><v>0</v></c></row>' * 50_000
_SPREAD, _DAMAGED = "far more cells than its size", "damaged"
# Each with words of its refusal.
REFUSED = {
    "ODS values repeated": (lambda: ods_of(_repeated(10**6, 1000, _ONE)), _SPREAD),
    "an ODS row beyond the last": (lambda: ods_of(_repeated(10**12, 1) + _repeated(1, 1, _ONE)), "2,000,000 rows"),
    "a far cell in every row": (lambda: xlsx_of(_FAR_RIGHT), _SPREAD),
    "a long text in many cells": (lambda: xlsx_of(TABLE + _SHARED, texts=f"<si><t>{'é' * 32_000}</t></si>"), _SPREAD),
    "a text without end": (lambda: xlsx_of(TABLE, texts=f"<si>{'<r><t>aaaaaaaaaa</t></r>' * 20_000}</si>"), _DAMAGED),
    "a zip bomb": (lambda: xlsx_of(TABLE + " " * 20_000_000), _SPREAD),
    "a zip bomb of another kind": (lambda: xlsx_of(TABLE, method=zipfile.ZIP_BZIP2), _DAMAGED),
    "entities": (_entities, _DAMAGED),
    "nesting": (lambda: xlsx_of("<a>" * 10**5 + "</a>" * 10**5), _DAMAGED),
    "a tag without end": (lambda: xlsx_of(f'<a b="{"c" * 5_000_000}"/>'), _DAMAGED),
    "countless sheets": (lambda: xlsx_of(*[""] * 2001), "2,000 sheets"),
    "an XLS that loops": (_xls_with_a_loop, _SPREAD),
    "a wide header over short rows": (lambda: CSV.replace(b"\n", b",a" * 900 + b"\n", 1) + b"1\n" * 40_000, _SPREAD),
    "rows of junk among the dates": (lambda: CSV + b"2016-01-01,1,1\nx1,y,z\n" * 50_000, "hold no date"),
    "a line of separators": (lambda: CSV + b"," * 20_000_000, "longer than 1 MB"),
}


def calculated(group):
    """By file, the cubic metres that it gives, or else its errors."""
    files = READABLE if group == "READABLE" else {name: make for name, (make, _) in REFUSED.items()}
    return {name: _calculated(make()) for name, make in files.items()}


def _calculated(content):
    inputs = {"fuel": "natural_gas", "use": "industrial", "periods": {"file": "f"}}
    document = {"report_year": 2016, "sources": [{"method": "qc1.measured_heat_value", "inputs": inputs}]}
    result = calculate(read_declaration(document), open_file=lambda _: content)
    errors = [finding.message.en for finding in result.findings if finding.severity == "error"]
    return " ".join(errors) or result.sources[0].fuels[0].quantity


def pdf_of_nested_pages(levels):
    """Each level lists the next one ten times."""
    objects = [
        "/Type /Catalog /Pages 2 0 R",
        *(f"/Type /Pages /Count {10 ** (levels - n)} /Kids [{f'{n + 3} 0 R ' * 10}]" for n in range(levels)),
        "/Type /Page /MediaBox [0 0 9 9]",
    ]
    body, offsets = "%PDF-1.4\n", ""
    for number, each in enumerate(objects, 1):
        offsets += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj << {each} >> endobj\n"
    size = len(objects) + 1
    table = f"xref\n0 {size}\n{0:010} 65535 f \n{offsets}trailer << /Size {size} /Root 1 0 R >>\n"
    return f"{body}{table}startxref\n{len(body)}\n%%EOF".encode()
