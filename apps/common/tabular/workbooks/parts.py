"""One XML part of a zipped workbook, read as a stream in bounded memory."""

from xml.parsers import expat
from zipfile import ZipFile

from apps.common.tabular.workbooks.book import Book

Attributes = dict[str, str]

_CHUNK, _LONGEST_TAG = 64 * 1024, 1024**2
_DEEPEST, _MOST_NAMES = 200, 5000
_LONGEST_TEXT = 128 * 1024


class Part:
    """Subclasses are told of each element, without its prefix. `words` gathers text while `listening`."""

    def __init__(self, book: Book) -> None:
        self.book, self.words, self.listening = book, "", False

    def start(self, tag: str, attributes: Attributes) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        pass

    def hear(self, words: str) -> None:
        if self.listening:
            self.words += words
            if len(self.words) > _LONGEST_TEXT:
                _refuse()

    def read(self, archive: ZipFile, name: str) -> None:
        """Raises `ExpatError` for what no spreadsheet writes and the parser would have to remember."""
        names: dict[str, str] = {}
        open_tags: list[str] = []

        def start(tag: str, attributes: Attributes) -> None:
            open_tags.append(tag := tag.rpartition(":")[2] if ":" in tag else tag)
            self.start(tag, attributes)

        parser, fed = expat.ParserCreate(intern=names), 0
        parser.buffer_text = True
        parser.StartElementHandler, parser.CharacterDataHandler = start, self.hear
        parser.EndElementHandler = lambda _: self.end(open_tags.pop())
        parser.StartDoctypeDeclHandler = _refuse
        with archive.open(name) as part:
            while chunk := part.read(_CHUNK):
                parser.Parse(chunk)
                fed += len(chunk)
                self.book.spend_on_markup(chunk.count(b"<"))
                unparsed = fed - parser.CurrentByteIndex
                if unparsed > _LONGEST_TAG or len(open_tags) > _DEEPEST or len(names) > _MOST_NAMES:
                    _refuse()
        parser.Parse(b"", True)


def _refuse(*_: object) -> None:
    raise expat.ExpatError("Not the XML of a workbook")
