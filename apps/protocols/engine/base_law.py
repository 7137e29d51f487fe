"""The fuels, eligibility, methods and tables that ship under every edition of a regime, in `editions/base`.

An edition's own keys override them. Each file is read when it is first needed.
"""

from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

import msgspec
import tomli

from apps.common.text import Text
from apps.protocols.engine.edition_tables import EditionTable, kept_table
from apps.protocols.engine.law import FuelSpec, MethodSpec, Restriction
from apps.protocols.engine.written_law import kept_method

ROOT = Path(__file__).parent.parent / "editions" / "base"


@cache
def base_fuels(regime: str) -> dict[str, FuelSpec]:
    return msgspec.convert(_part(regime, "fuels").get("fuels", {}), dict[str, FuelSpec])


@cache
def base_uses(regime: str) -> dict[str, Text]:
    return msgspec.convert(_part(regime, "fuels").get("uses", {}), dict[str, Text])


@cache
def base_eligibility(regime: str) -> dict[str, Restriction]:
    return msgspec.convert(_part(regime, "eligibility"), dict[str, Restriction])


def base_table_keys(regime: str) -> list[str]:
    return [key for key, path in _files("tables").items() if _regime_of(path) == regime]


def base_table(regime: str, key: str) -> EditionTable | None:
    path = _files("tables").get(key)
    return _table(path) if path and _regime_of(path) == regime else None


def base_method_keys(regime: str) -> list[str]:
    return [key for key, path in _files("methods").items() if _regime_of(path) == regime]


@cache
def base_keys_with_sectors(regime: str) -> list[str]:
    """Every declaration with a sector asks, and a search is much quicker than parsing each file."""
    return [key for key in base_method_keys(regime) if b"sectors" in _files("methods")[key].read_bytes()]


def base_method(key: str) -> tuple[str, MethodSpec] | None:
    """With its regime."""
    path = _files("methods").get(key)
    return (_regime_of(path), _method(path)) if path else None


def read_toml(path: Path) -> dict[str, Any]:
    # tomli is compiled, and twice as quick as the standard library's copy of it.
    return tomli.loads(path.read_text(encoding="utf-8"), parse_float=Decimal)


@cache
def _part(regime: str, name: str) -> dict[str, Any]:
    paths = [path for path in ROOT.glob(f"*/{name}.toml") if path.parent.name == regime]
    return read_toml(paths[0]) if paths else {}


@cache
def _files(kind: str) -> dict[str, Path]:
    return {path.stem: path for path in sorted(ROOT.glob(f"*/{kind}/*.toml"))}


def _regime_of(path: Path) -> str:
    return path.parent.parent.name


@cache
def _table(path: Path) -> EditionTable:
    return msgspec.convert(kept_table(read_toml(path)), EditionTable)


@cache
def _method(path: Path) -> MethodSpec:
    return msgspec.convert(kept_method(read_toml(path)), MethodSpec)
