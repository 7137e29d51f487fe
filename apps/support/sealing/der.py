"""Reading and changing a CMS container as bytes.

asn1crypto takes any length that ends in 0x80 for an indefinite one, and then encodes everything inside again, in a time
that is exponential in the depth. With a time stamp inside, that is minutes, so its `dump` is never given one.
"""

from asn1crypto import core, parser

SEQUENCE, SET, UNSIGNED_ATTRIBUTES = (0, 1, 16), (0, 1, 17), (2, 1, 1)
# From the container: its content, the signed data, the signers, the first of them.
TO_THE_SIGNER = (1, 0, -1, 0)


def first_value(data: bytes) -> bytes:
    return data[: parser.peek(data)]


def members(value: bytes) -> list[bytes]:
    found, rest = [], parser.parse(value)[4]
    while rest:
        found.append(first_value(rest))
        rest = rest[len(found[-1]) :]
    return found


def is_deeper_than(value: bytes, levels: int) -> bool:
    is_constructed = parser.parse(value)[1]
    return bool(is_constructed) and (not levels or any(is_deeper_than(each, levels - 1) for each in members(value)))


def signer_of(container: bytes) -> bytes:
    for index in TO_THE_SIGNER:
        container = members(container)[index]
    return container


def unsigned_values(container: bytes, attribute: str) -> list[bytes]:
    attributes = map(members, _split(signer_of(container))[1])
    return [members(values)[0] for name, values in attributes if name == core.ObjectIdentifier(attribute).dump()]


def with_unsigned(container: bytes, attribute: str, value: bytes) -> bytes:
    """The container with this value, in place of any other, for one of its signer's unsigned attributes."""
    name, (fields, attributes) = core.ObjectIdentifier(attribute).dump(), _split(signer_of(container))
    kept = [each for each in attributes if members(each)[0] != name]
    added = parser.emit(*SEQUENCE, name + parser.emit(*SET, value))
    unsigned = parser.emit(*UNSIGNED_ATTRIBUTES, b"".join(sorted([*kept, added])))
    return _replaced(container, TO_THE_SIGNER, parser.emit(*SEQUENCE, b"".join([*fields, unsigned])))


def _split(signer: bytes) -> tuple[list[bytes], list[bytes]]:
    """Its other fields, and its unsigned attributes."""
    fields = members(signer)
    if parser.parse(fields[-1])[:3] == UNSIGNED_ATTRIBUTES:
        return fields[:-1], members(fields[-1])
    return fields, []


def _replaced(value: bytes, path: tuple[int, ...], new: bytes) -> bytes:
    if not path:
        return new
    parts = members(value)
    parts[path[0]] = _replaced(parts[path[0]], path[1:], new)
    return parser.emit(*parser.parse(value)[:3], b"".join(parts))
