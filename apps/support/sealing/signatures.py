"""Finding a PDF's signatures. The file may come from anyone, so only they are parsed, and nothing is decompressed."""

import hashlib
import re
from dataclasses import dataclass, field
from io import BytesIO

from asn1crypto import cms
from pyhanko.pdf_utils import generic

from apps.support.sealing import der
from apps.support.sealing.time_stamps import SIGNATURE_TIME_STAMP

BYTE_RANGE = re.compile(rb"/ByteRange\s*\[\s*0\s+(\d{1,12})\s+(\d{1,12})\s+(\d{1,12})\s*\]")
MAX_SIGNATURE_BYTES = 256 * 1024
DICTIONARY_BYTES = 4096
MOST_TIME_STAMPS = 50


@dataclass(frozen=True)
class Signature:
    """A seal or a document time stamp. It signs the file up to `length`, but for itself, from `start` to `end`."""

    pdf: bytes = field(repr=False)
    start: int
    end: int
    length: int
    dictionary: generic.DictionaryObject
    container: cms.ContentInfo
    encoded: bytes

    @property
    def is_time_stamp(self) -> bool:
        return self.dictionary.get("/Type") == "/DocTimeStamp"

    @property
    def own_time_stamp(self) -> cms.ContentInfo | None:
        """The stamp inside a seal's container."""
        return next(map(cms.ContentInfo.load, der.unsigned_values(self.encoded, SIGNATURE_TIME_STAMP)), None)

    @property
    def is_as_written(self) -> bool:
        """Whether even its padding and the case of its digits are those that this product writes."""
        digits = self.encoded.hex().upper().encode().ljust(self.end - self.start - 2, b"0")
        return self.pdf[self.start : self.end] == b"<" + digits + b">"

    def digest(self, algorithm: str) -> bytes:
        digest, content = hashlib.new(algorithm), memoryview(self.pdf)
        digest.update(content[: self.start])
        digest.update(content[self.end : self.length])
        return digest.digest()


def has_signature(pdf: bytes) -> bool:
    return _last_range(pdf, len(pdf)) is not None


def read_signatures(pdf: bytes) -> tuple[Signature, Signature | None]:
    """The last seal, and the last document time stamp if any follows it. A damaged file can raise anything."""
    last = seal = _last_signature(pdf, len(pdf))
    if last.length != len(pdf):
        raise ValueError("The last signature does not cover the whole file")
    for _earlier in range(MOST_TIME_STAMPS):
        if not seal.is_time_stamp:
            return seal, last if last.is_time_stamp else None
        seal = _last_signature(pdf, seal.start)
    raise ValueError("Too many time stamps")


def _last_range(pdf: bytes, before: int) -> re.Match[bytes] | None:
    return BYTE_RANGE.match(pdf, max(pdf.rfind(b"/ByteRange", 0, before), 0))


def _last_signature(pdf: bytes, before: int) -> Signature:
    if not (found := _last_range(pdf, before)):
        raise ValueError("No signature")
    start, end, rest = map(int, found.groups())
    if not 0 < end - start <= MAX_SIGNATURE_BYTES or end + rest > before:
        raise ValueError("The signature's range is not in the file")
    dictionary = _dictionary(pdf[max(start - DICTIONARY_BYTES, 0) : start], pdf[end : end + DICTIONARY_BYTES])
    encoded = der.first_value(bytes.fromhex(pdf[start + 1 : end - 1].decode("ascii")))
    return Signature(pdf, start, end, end + rest, dictionary, cms.ContentInfo.load(encoded), encoded)


def _dictionary(before_contents: bytes, after_contents: bytes) -> generic.DictionaryObject:
    if not before_contents.rstrip().endswith(b"/Contents"):
        raise ValueError("The unsigned bytes are not the signature's contents")
    stream = BytesIO(before_contents.rpartition(b" obj")[2].lstrip() + b"()" + after_contents)
    return generic.DictionaryObject.read_from_stream(stream, generic.Reference(0))
