from io import BytesIO

import pytest
from pypdf import PdfReader
from weasyprint.urls import FatalURLFetchingError

from apps.support.sealing import attachments
from apps.support.sealing.attachments import embedded_files
from apps.support.sealing.errors import UnreadablePdfError
from apps.support.sealing.signing import seal

FILES = {"tables/relevés.csv": b"a;b\r\n1;2\r\n", "declaration.json": "{«é»}".encode(), "empty.txt": b""}


def test_archival_form_survives_the_seal(render):
    reader = PdfReader(BytesIO(seal(render(FILES))))
    catalogue = reader.root_object
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "B")
    assert reader.xmp_metadata.dc_title == {"x-default": "Déclaration « Usine fictive »"}
    assert catalogue["/OutputIntents"][0].get_object()["/S"] == "/GTS_PDFA1"
    assert catalogue["/Lang"] == "fr"
    assert reader.pdf_header == "%PDF-1.7"
    assert catalogue.get("/Version", "/1.7") == "/1.7"
    associated = [each.get_object() for each in catalogue["/AF"]]
    assert [(each["/UF"], each["/AFRelationship"], each["/EF"]["/F"]["/Subtype"]) for each in associated] == [
        ("declaration.json", "/Data", "/application/json"),
        ("empty.txt", "/Data", "/text/plain"),
        ("tables/relevés.csv", "/Data", "/text/csv"),
    ]


def test_embedded_files_come_back_unchanged(render):
    assert embedded_files(seal(render(FILES))) == FILES
    assert embedded_files(render()) == {}


def test_embedded_files_are_limited_in_total_size_and_number(render, monkeypatch):
    pdf = render({"a.csv": bytes(600), "b.csv": bytes(400)})
    assert len(embedded_files(pdf, max_total_bytes=1000)) == 2
    with pytest.raises(UnreadablePdfError):
        embedded_files(pdf, max_total_bytes=999)
    monkeypatch.setattr(attachments, "MAX_FILES", 1)
    with pytest.raises(UnreadablePdfError):
        embedded_files(pdf)


@pytest.mark.parametrize("garbage", [b"", b"hello", b"%PDF-1.7\nstartxref\n9\n%%EOF"])
def test_garbage_has_no_embedded_files(garbage):
    with pytest.raises(UnreadablePdfError):
        embedded_files(garbage)


def test_long_table_repeats_its_header_on_numbered_letter_pages(render):
    pages = PdfReader(BytesIO(render(rows=range(90)))).pages
    texts = [page.extract_text() for page in pages]
    assert len(pages) > 1
    assert list(pages[0].mediabox) == [0, 0, 612, 792]
    for number, text in enumerate(texts, 1):
        assert "Source mesurée" in text
        assert f"{number} / {len(pages)}" in text
        assert ("En-tête courant" in text) == (number > 1)
        assert ("Grand total" in text) == (number == len(pages))


def test_names_stay_text_and_long_words_wrap(render):
    name = "Côté & Frères « Nord » <b>=1+1</b>"
    text = PdfReader(BytesIO(render(name=name, rows=["W" * 300]))).pages[0].extract_text()
    assert name in text
    assert "CO₂" in text
    assert text.count("W") == 300
    assert "W" * 100 not in text


def test_only_static_files_are_fetched(render, tmp_path):
    picture = tmp_path / "picture.svg"
    picture.write_text('<svg xmlns="http://www.w3.org/2000/svg" width="5" height="5"/>')
    for address in (picture.as_uri(), f"/static/%2e%2e/%2e%2e/%2e%2e/%2e%2e/%2e%2e{picture}", "missing.png"):
        with pytest.raises(FatalURLFetchingError):
            render(image=address)


def test_a_character_that_no_font_has_is_given_by_its_number(render):
    def text_of(name):
        return " ".join(PdfReader(BytesIO(render(name=name))).pages[0].extract_text().split())

    # Few machines have a font for Tangut, which is U+17000.
    text = text_of("\uf0b7 e\u0301 \x07 \U00017000 ≥")
    assert "• é [U+0007] [U+17000] ≥" in text
    assert ("numéro Unicode" in text, "numéro Unicode" in text_of("Côté")) == (True, False)


def elements(node):
    node = node.get_object()
    if isinstance(node, dict) and "/S" in node:
        yield node
        for kid in node["/K"]:
            yield from elements(kid)


def test_a_table_over_several_pages_is_read_as_one_with_one_head(render):
    pdf = PdfReader(BytesIO(render(rows=range(90))))
    tags = list(elements(pdf.root_object["/StructTreeRoot"]["/K"]))
    roles = [tag["/S"] for tag in tags]
    assert len(pdf.pages) > 1
    assert roles[:3] == ["/Document", "/P", "/H1"]
    assert [roles.count(role) for role in ("/Table", "/THead", "/TR")] == [1, 1, 92]
    head = tags[roles.index("/TH")]
    assert (head["/A"]["/Scope"], len(head["/K"])) == ("/Column", 1)
