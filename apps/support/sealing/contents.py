"""A document's table of contents, from its headings."""

from xml.etree.ElementTree import Element, SubElement


def fill_contents(body: Element) -> None:
    """List in `<nav id="contents">` each h2 and h3 that follows it. The stylesheet adds the page numbers."""
    if (contents := body.find(".//nav[@id='contents']")) is None:
        return
    elements = list(body.iter())
    after = elements[elements.index(contents) + len(list(contents.iter())) :]
    entries = SubElement(contents, "ol")
    for number, heading in enumerate((each for each in after if each.tag in ("h2", "h3")), 1):
        anchor = heading.attrib.setdefault("id", f"heading-{number}")
        link = SubElement(SubElement(entries, "li", {"class": f"under-{heading.tag}"}), "a", href=f"#{anchor}")
        # Without the citation, which follows in an element of its own.
        link.text = (heading.text or "".join(heading.itertext())).strip()
