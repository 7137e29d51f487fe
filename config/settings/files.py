"""Stored files and the seal."""

from config.paths import data_dir

MEDIA_ROOT = data_dir() / "files"
