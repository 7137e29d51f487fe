"""Compiling the French catalogues, which needs no gettext tools."""

import os

import polib
from django.conf import settings


def compile_catalogues() -> None:
    for source in settings.BASE_DIR.glob("locale/*/fr/LC_MESSAGES/django.po"):
        compiled = source.with_suffix(".mo")
        if not compiled.exists() or compiled.stat().st_mtime < source.stat().st_mtime:
            # Several processes may start at once, and none may read half a file.
            partial = source.with_suffix(f".{os.getpid()}.mo")
            polib.pofile(str(source)).save_as_mofile(str(partial))
            partial.replace(compiled)
