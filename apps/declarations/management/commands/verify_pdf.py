import json
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import Error
from django.utils import translation
from django.utils.translation import gettext as _

from apps.common.canonical import to_document
from apps.common.text import Text, localize
from apps.common.version import __version__
from apps.declarations.pdf_checks import PdfCheck, check_figures
from apps.protocols.command import add_language_option
from apps.protocols.engine.units import unit_text
from apps.support.sealing.checking import SealCheck, check_seal
from apps.support.sealing.errors import SealingError
from apps.support.sealing.trust import check_with_record, has_database
from apps.support.ui.dates import long_date, long_moment


class Command(BaseCommand):
    help = "Check a PDF's seal, and recompute its figures. Exits 0 if both hold, 1 if not, 2 if a file cannot be read."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--trust", type=Path, action="append", default=[], metavar="CERTIFICATE", help="also trust this one"
        )
        parser.add_argument("--json", action="store_true")
        add_language_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"]):
            try:
                pdf = options["file"].read_bytes()
                check = check_figures(pdf, self._check_seal(pdf, options["trust"]))
            except (OSError, SealingError) as problem:
                raise CommandError(str(problem), returncode=2) from None
            lines = [_as_json(check, options["language"])] if options["json"] else _in_words(check, options["language"])
            self.stdout.write("\n".join(lines))
        if not (check.seal.intact and check.seal.trusted and check.recomputes):
            raise SystemExit(1)

    def _check_seal(self, pdf: bytes, trusted: list[Path]) -> SealCheck:
        if has_database():
            try:
                return check_with_record(pdf, trusted)
            except Error:
                self.stderr.write(_("The database cannot be read, so earlier and withdrawn certificates are unknown."))
        return check_seal(pdf, trusted)


def _as_json(check: PdfCheck, language: str) -> str:
    names = ("intact", "trusted", "signer", "fingerprint", "sealed_at", "demo", "long_term", "verifiable_until")
    seal = {name: getattr(check.seal, name) for name in names}
    figures = {name: getattr(check, name) for name in ("recomputes", "sha256", "figures", "differences", "problem")}
    found = check.recomputation
    figures |= {"release": found and found.release, "reasons": found.reasons if found else []}
    figures |= {"checked_by": __version__, "corrected_since": check.corrected_since}
    document = {"seal": seal | {"problem": str(check.seal.problem)}, "recomputation": figures}
    return json.dumps(localize(to_document(document), language), ensure_ascii=False)


def _in_words(check: PdfCheck, language: str) -> Iterator[str]:
    seal = check.seal
    yield (
        _("Seal: intact and trusted.")
        if seal.intact and seal.trusted
        else _("Seal: NOT VALID. %(problem)s") % {"problem": seal.problem}
    )
    if seal.sealed_at:
        yield f"  {seal.signer}, {long_moment(seal.sealed_at, language)}"
    if seal.long_term and seal.verifiable_until:
        day = long_date(seal.verifiable_until, language)
        yield "  " + _("Long-term validation: its last time stamp holds until %(day)s.") % {"day": day}
    if seal.demo:
        yield "  " + _("This is a demonstration key.")
    if check.problem or check.recomputation is None:
        yield _("Figures: NOT RECOMPUTED. %(problem)s") % {"problem": check.problem}
        return
    yield (
        _("Figures: the embedded file recomputes to the signed figures.")
        if check.recomputes
        else _("Figures: DIFFERENT when recomputed.")
    )
    for item in check.figures:
        yield f"  {item.label}  {Text.of(item.value)} {unit_text(item.unit)}"
    for difference in check.differences:
        values = {"signed": Text.of(difference.signed or "—"), "recomputed": Text.of(difference.recomputed or "—")}
        yield f"  {difference.figure}  " + _("signed %(signed)s, recomputed %(recomputed)s") % values
    yield f"  SHA-256 {check.sha256}"
    releases = {"signed": check.recomputation.release, "present": __version__}
    yield _("Calculated by release %(signed)s, and checked by release %(present)s.") % releases
    if check.differences:
        yield _("The signed figures stand.")
    reasons = check.recomputation.reasons
    others = [words for words in check.corrected_since if words not in reasons]
    for heading, lines in ((_("Why they differ:"), reasons), (_("Other corrections since that release:"), others)):
        yield from [heading, *(f"  - {line}" for line in lines)] if lines else []
