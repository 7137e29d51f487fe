"""The structure that screen readers follow (PDF/UA-1), built from the document's HTML.

WeasyPrint's own tags follow its boxes: a table or list restarts on each page, a list of terms is invalid, running
headers belong to nothing, and a fraction loses its bar. Here WeasyPrint only marks the text as it paints.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import pydyf
import weasyprint

_MATHML, _SVG = "{http://www.w3.org/1998/Math/MathML}", "{http://www.w3.org/2000/svg}svg"
# Any other element gives its content to its parent.
_ROLES = {
    **{name: name.upper() for name in ("p", "h1", "h2", "h3", "h4", "h5", "h6", "tr", "th", "td", "li")},
    **dict.fromkeys(("ul", "ol", "dl"), "L"),
    **dict.fromkeys(("section", "article", "nav"), "Sect"),
    **dict.fromkeys(("address", "figcaption"), "P"),
    **dict.fromkeys(("img", _SVG), "Figure"),
    **{"table": "Table", "thead": "THead", "tbody": "TBody", "tfoot": "TFoot", "caption": "Caption"},
    **{"dt": "Lbl", "dd": "LBody", "a": "Link", "blockquote": "BlockQuote", f"{_MATHML}math": "Formula"},
}
_IN_A_LINE = {
    "mfrac": "({}) ÷ ({})",
    "msup": "{} ^ ({})",
    "msubsup": "{} {} ^ ({})",
    "munder": "{} ({})",
    "munderover": "{} ({} … {})",
}


class Mark(NamedTuple):
    """A run of text or a picture, by its page and its number on that page."""

    page: int
    number: int


@dataclass
class Node:
    role: str
    kids: list["Node | Mark"]
    entries: dict[str, Any] = field(default_factory=dict)
    element: Element | None = None

    @property
    def start(self) -> Mark | None:
        return next(filter(None, map(_start, self.kids)), None)


class Tagger:
    """Write `document`, then call `add_to` from the finisher."""

    def __init__(self, laid_out: weasyprint.Document, body: Element) -> None:
        self.body = body
        self.document = laid_out.copy([_MarkedPage(page, number, self) for number, page in enumerate(laid_out.pages)])
        self.marks: dict[Element, list[Mark]] = defaultdict(list)
        self.bullets: dict[Element, list[Mark]] = defaultdict(list)
        self.counts = [0] * len(laid_out.pages)
        self.read = set(body.iter()) - {
            each for part in body.iterfind(".//*[@aria-hidden='true']") for each in part.iter()
        }
        self.head_of = {each: head for head in body.iter("thead") for each in head.iter()}
        self.page_of_head: dict[Element, int] = {}
        self.heading_level = 0

    def mark(self, box: Any, page: int) -> Mark | None:
        """None for what is not read aloud: margins, decoration, and a table's head where it is repeated."""
        head = self.head_of.get(box.element)
        if box.element not in self.read or (head is not None and self.page_of_head.setdefault(head, page) != page):
            return None
        mark = Mark(page, self.counts[page])
        self.counts[page] += 1
        (self.bullets if box.element_tag.endswith("::marker") else self.marks)[box.element].append(mark)
        return mark

    def add_to(self, pdf: pydyf.PDF) -> None:
        links = defaultdict(list)
        for number, page in enumerate(self.document.pages):
            for *_, box in page.links:
                if box.link_annotation:
                    links[box.element].append((number, box.link_annotation))
        _TreeWriter(pdf, self.counts, links).write(Node("Document", self._content(self.body)))

    def _content(self, element: Element) -> list[Node | Mark]:
        kids: list[Node | Mark] = [kid for child in element for kid in self._nodes(child, element)]
        if own := self.marks.get(element):
            return sorted([*own, *kids], key=lambda kid: _start(kid) or own[0])
        return kids

    def _nodes(self, element: Element, parent: Element) -> list[Node | Mark]:
        role, kids = _role(element, parent), self._content(element)
        if role == "Formula":
            kids = [*sorted(_marks(kids))]
        # An empty cell keeps the others in their columns.
        if not role or not (kids or role in ("TD", "TH")):
            return kids
        node = Node(role, kids, element=element)
        if role == "TR" and not node.start:
            return []
        if element.tag == "li":
            bullet = self.bullets.get(element)
            node.kids = [*([Node("Lbl", list(bullet))] if bullet else []), Node("LBody", kids)]
        elif role in ("TD", "TH"):
            node.entries = _cell_entries(element)
        elif role == "Formula":
            node.entries = {"Alt": pydyf.String(_in_a_line(element))}
        elif role == "Figure":
            node.entries = {"Alt": pydyf.String(element.get("aria-label") or element.get("alt", ""))}
        elif role[1:].isdigit():
            # No level may be skipped.
            self.heading_level = min(int(role[1:]), self.heading_level + 1)
            node.role = f"H{self.heading_level}"
        return [node]


class _MarkedPage:
    def __init__(self, page: weasyprint.Page, number: int, tagger: Tagger) -> None:
        self._page, self._number, self._tagger = page, number, tagger

    def __getattr__(self, name: str) -> Any:
        return getattr(self._page, name)

    def paint(self, stream: Any, scale: float = 1) -> None:
        @contextmanager
        def marked(box: Any, tag: str) -> Iterator[None]:
            if mark := self._tagger.mark(box, self._number):
                stream.begin_marked_content(tag, pydyf.Dictionary({"MCID": mark.number}))
            else:
                stream.begin_marked_content("Artifact")
            yield
            stream.end_marked_content()

        # With `_tags` set, WeasyPrint marks its borders and backgrounds as artifacts.
        stream._tags, stream.marked = {}, marked
        self._page.paint(stream, scale)


class _TreeWriter:
    def __init__(self, pdf: pydyf.PDF, counts: list[int], links: dict[Element, list[tuple[int, Any]]]) -> None:
        self.pdf, self.links, self.pages = pdf, links, pdf.page_references
        # For each page, the element that owns each mark. Those that own links follow.
        self.owners: list[Any] = [pydyf.Array(["null"] * count) for count in counts]

    def write(self, document: Node) -> None:
        root = pydyf.Dictionary({"Type": "/StructTreeRoot"})
        self.pdf.add_object(root)
        root["K"] = self._element(document, root.reference)
        root["ParentTree"] = pydyf.Dictionary(
            {"Nums": pydyf.Array(part for pair in enumerate(self.owners) for part in pair)}
        )
        root["ParentTreeNextKey"] = len(self.owners)
        for number, reference in enumerate(self.pages):
            self.pdf.objects[int(reference.split()[0])].update(StructParents=number, Tabs="/S")
        self.pdf.catalog.update(
            StructTreeRoot=root.reference,
            MarkInfo=pydyf.Dictionary({"Marked": "true"}),
            ViewerPreferences=pydyf.Dictionary({"DisplayDocTitle": "true"}),
        )

    def _element(self, node: Node, parent: bytes) -> bytes:
        kids = pydyf.Array()
        element = pydyf.Dictionary({"S": f"/{node.role}", "P": parent, "K": kids, **node.entries})
        self.pdf.add_object(element)
        reference = element.reference
        for kid in node.kids:
            if isinstance(kid, Node):
                kids.append(self._element(kid, reference))
                continue
            page = self.pages[kid.page]
            self.owners[kid.page][kid.number] = reference
            is_on_its_page = element.setdefault("Pg", page) == page
            kids.append(
                kid.number if is_on_its_page else pydyf.Dictionary({"Type": "/MCR", "Pg": page, "MCID": kid.number})
            )
        if node.role == "Link" and node.element is not None:
            for number, annotation in self.links.get(node.element, []):
                annotation.update(
                    Contents=pydyf.String("".join(node.element.itertext())), StructParent=len(self.owners)
                )
                self.owners.append(reference)
                kids.append(pydyf.Dictionary({"Type": "/OBJR", "Pg": self.pages[number], "Obj": annotation.reference}))
        return reference


def _role(element: Element, parent: Element) -> str:
    if element.get("role") == "heading":
        return f"H{element.get('aria-level')}"
    if element.tag == "div" and parent.tag == "dl":
        return "LI"
    # An equation comes in several pieces of MathML.
    return "Formula" if element.get("class") == "formula" else _ROLES.get(element.tag, "")


def _start(kid: Node | Mark) -> Mark | None:
    return kid.start if isinstance(kid, Node) else kid


def _marks(kids: list[Node | Mark]) -> list[Mark]:
    return [mark for kid in kids for mark in (_marks(kid.kids) if isinstance(kid, Node) else [kid])]


def _cell_entries(cell: Element) -> dict[str, Any]:
    attributes: dict[str, object] = {}
    if cell.tag == "th":
        attributes["Scope"] = "/Row" if cell.get("scope", "").startswith("row") else "/Column"
    for name in ("ColSpan", "RowSpan"):
        if span := cell.get(name.lower()):
            attributes[name] = int(span)
    return {"A": pydyf.Dictionary({"O": "/Table", **attributes})} if attributes else {}


def _in_a_line(element: Element) -> str:
    """Mathematics as it would be typed."""
    name, parts = element.tag.removeprefix(_MATHML), [_in_a_line(child) for child in element]
    if name in _IN_A_LINE and len(parts) == _IN_A_LINE[name].count("{}"):
        return _IN_A_LINE[name].format(*parts)
    words = " ".join(filter(None, parts)) or element.text or ""
    return f"√({words})" if name == "msqrt" else words
