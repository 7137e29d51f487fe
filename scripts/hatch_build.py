"""Put the templates, static files and compiled catalogues in the wheel, where config/paths.py looks for them."""

import shutil
import tempfile
from pathlib import Path
from typing import Any

import polib
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

RESOURCES = "config/resources"


class ResourcesHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.compiled = Path(tempfile.mkdtemp())
        if version == "editable":
            return
        root = Path(self.root)
        for source in root.glob("locale/*/LC_MESSAGES/django.po"):
            catalogue = self.compiled / source.relative_to(root / "locale").with_suffix(".mo")
            catalogue.parent.mkdir(parents=True)
            polib.pofile(str(source)).save_as_mofile(str(catalogue))
        folders = {"templates": root / "templates", "static": root / "static", "locale": self.compiled}
        build_data["force_include"] |= {str(folder): f"{RESOURCES}/{name}" for name, folder in folders.items()}

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self.compiled)
