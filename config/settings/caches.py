"""Caches, which every process shares. Migrations make their tables."""

from typing import Any

from config.settings.environment import env

CACHES: dict[str, dict[str, Any]] = {
    # Throttling counts here.
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "shared_cache",
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    },
    # Drafts' long tables, as they were read. Up to megabytes each, so they stay out of Redis's memory.
    "tables": {
        "BACKEND": "apps.support.storage.table_cache.TableCache",
        "LOCATION": "parsed_tables",
        "TIMEOUT": 365 * 24 * 3600,
        "OPTIONS": {"MAX_ENTRIES": 1000},
    },
}
if _redis_url := env.str("REDIS_URL", default=""):
    CACHES["database"] = CACHES["default"]
    CACHES["default"] = {
        "BACKEND": "apps.support.accounts.cache.RedisOrDatabaseCache",
        "LOCATION": _redis_url,
        "OPTIONS": {"socket_connect_timeout": 1, "socket_timeout": 1},
    }
