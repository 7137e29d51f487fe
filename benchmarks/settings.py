"""The production settings, with one more page to compare the others with."""

from config.settings.production import *  # noqa: F403

ROOT_URLCONF = "benchmarks.urls"
