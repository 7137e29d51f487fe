from textwrap import fill
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand

from apps.ministry.reference.catalogue import chapters
from apps.ministry.reference.interpretations import interpretations_by_protocol
from apps.protocols.editions.files import shipped_editions
from apps.protocols.regimes import all_calculators

DOCUMENT = settings.BASE_DIR / "docs" / "readings.md"
OPENING = """# Readings

Where the regulation is unclear, incomplete or misprinted, this is how the calculation reads it. A reading is the
project's own, and has no force of law. It shows in the trace of each step that rests on it, and a doubtful one also
gives a warning.

`manage.py write_readings` writes this page from the code and the editions. The site has it in both languages, at
`/reference/readings/`."""


def document() -> str:
    titles = {
        chapter.protocol.number: f"{chapter.protocol.number} {chapter.protocol.title.en}"
        for chapter in chapters(shipped_editions().values())
    }
    shipped = [edition for calculator in all_calculators() for edition in calculator.editions.all()]
    parts = [OPENING]
    for protocol, interpretations in interpretations_by_protocol(shipped).items():
        lines = (f"- **{r.passage}**{' (doubtful)' * r.doubtful}: {r.text.en}" for r in interpretations)
        parts.append(f"## {titles.get(protocol, protocol) or 'Sections and other passages'}")
        parts.append("\n".join(fill(line, 120, subsequent_indent="  ", break_on_hyphens=False) for line in lines))
    return "\n\n".join(parts) + "\n"


class Command(BaseCommand):
    help = "Write docs/readings.md from the readings in the code and in the editions that ship."

    def handle(self, *arguments: Any, **options: Any) -> None:
        DOCUMENT.write_text(document(), encoding="utf-8")
