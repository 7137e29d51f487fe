"""Keep one French catalogue for each app in step with its code and templates."""

import json
import re
import subprocess
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

import polib
from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.utils.translation.template import templatize

KEYWORDS = ["gettext_noop", "gettext_lazy", "ngettext_lazy:1,2", "pgettext:1c,2", "pgettext_lazy:1c,2"]
HEADER = {"Language": "fr", "Content-Type": "text/plain; charset=UTF-8", "Plural-Forms": "nplurals=2; plural=(n > 1);"}
# Templates that the libraries look for under their own names.
TEMPLATE_OWNERS = {"account": "accounts", "allauth": "accounts", "mfa": "accounts", "socialaccount": "accounts"}
PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|\{\w+\}")


class Command(BaseCommand):
    help = "Update the French catalogues and list the strings that lack a translation."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("apps", nargs="*", help="all of them by default")
        parser.add_argument("--check", action="store_true", help="write nothing, and fail if a string is untranslated")
        parser.add_argument("--fill", type=Path, help='JSON: {"English": "French", "Singular": ["one", "many"]}')

    def handle(self, *args: Any, **options: Any) -> None:
        given = json.loads(options["fill"].read_text()) if options["fill"] else {}
        known = {key(entry): entry for app in all_apps() for entry in existing(app) if entry.translated()}
        problems = []
        for app in options["apps"] or all_apps():
            own = {key(entry): entry for entry in existing(app) if entry.translated()}
            catalogue = polib.POFile(wrapwidth=0)
            catalogue.metadata = HEADER
            for entry in extract(app):
                # Catalogues are merged at run time, so another app's translation is the one to reuse.
                if earlier := own.get(key(entry)) or (not options["check"] and known.get(key(entry))):
                    entry.msgstr, entry.msgstr_plural = earlier.msgstr, earlier.msgstr_plural
                if isinstance(french := given.get(entry.msgid), list):
                    entry.msgstr_plural = dict(enumerate(french))
                elif french:
                    entry.msgstr = french
                catalogue.append(entry)
                if problem := fault(entry):
                    problems.append(f"{app}: {problem}: {json.dumps(entry.msgid, ensure_ascii=False)}")
            if catalogue and not options["check"]:
                catalogue_path(app).parent.mkdir(parents=True, exist_ok=True)
                catalogue.save(str(catalogue_path(app)))
        if problems := problems + disagreements():
            raise CommandError("\n" + "\n".join(problems))


def all_apps() -> list[str]:
    return sorted(path.parent.name for path in settings.BASE_DIR.glob("apps/*/__init__.py"))


def catalogue_path(app: str) -> Path:
    return settings.BASE_DIR / "locale" / app / "fr" / "LC_MESSAGES" / "django.po"


def existing(app: str) -> list[polib.POEntry]:
    return list(polib.pofile(str(catalogue_path(app)))) if catalogue_path(app).exists() else []


def key(entry: polib.POEntry) -> tuple[str | None, str, str]:
    return entry.msgctxt, entry.msgid, entry.msgid_plural


def fault(entry: polib.POEntry) -> str:
    if not entry.translated():
        return "no plural forms" if entry.msgid_plural else "untranslated"
    french = " ".join([entry.msgstr, *entry.msgstr_plural.values()])
    if set(PLACEHOLDER.findall(french)) != set(PLACEHOLDER.findall(f"{entry.msgid} {entry.msgid_plural}")):
        return "placeholders differ"
    return ""


def disagreements() -> list[str]:
    """Catalogues are merged at run time, so one app's French would show on another's pages."""
    first: dict[tuple[str | None, str, str], tuple[str, polib.POEntry]] = {}
    found = []
    for app in all_apps():
        for entry in filter(polib.POEntry.translated, existing(app)):
            other_app, other = first.setdefault(key(entry), (app, entry))
            if (entry.msgstr, entry.msgstr_plural) != (other.msgstr, other.msgstr_plural):
                found.append(
                    f"{app}: {other_app} translates it otherwise: {json.dumps(entry.msgid, ensure_ascii=False)}"
                )
    return found


def templates_of(app: str) -> list[Path]:
    root = settings.BASE_DIR / "templates"

    def owner(path: Path) -> str:
        folder = path.relative_to(root).parts[0]
        return folder if folder in all_apps() else TEMPLATE_OWNERS.get(folder, "ui")

    return [path for path in root.rglob("*") if path.is_file() and owner(path) == app]


def extract(app: str) -> list[polib.POEntry]:
    sources = [path for path in (settings.BASE_DIR / "apps" / app).rglob("*.py") if "migrations" not in path.parts]
    with tempfile.TemporaryDirectory() as folder:
        for number, template in enumerate(templates_of(app)):
            sources.append(Path(folder) / f"{number}.py")
            sources[-1].write_text(templatize(template.read_text(), origin=str(template)))
        arguments = ["--language=Python", "--from-code=UTF-8", "--no-location", "--output=-"]
        found = subprocess.run(
            ["xgettext", *arguments, *(f"--keyword={word}" for word in KEYWORDS), *sources],
            capture_output=True,
            check=True,
            text=True,
        ).stdout
    return sorted(polib.pofile(found), key=lambda entry: (entry.msgid, entry.msgctxt or "")) if found else []
