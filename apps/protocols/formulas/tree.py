from collections.abc import Iterator

from msgspec import Struct

COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")


class Node(Struct, frozen=True):
    """`kind` is `number`, `symbol`, `brackets`, `negative`, an operator or a function's name.

    `text` is the number, the symbol, the opening bracket, or the table of a `sum`.
    """

    kind: str
    position: int
    operands: tuple["Node", ...] = ()
    text: str = ""

    def walk(self) -> Iterator["Node"]:
        yield self
        for operand in self.operands:
            yield from operand.walk()

    def unbracketed(self) -> "Node":
        return self.operands[0].unbracketed() if self.kind == "brackets" else self
