"""Where long tables are kept as they were read. It is for `get` and `set`."""

import pickle
import zlib
from typing import Any

from django.core.cache.backends.base import DEFAULT_TIMEOUT
from django.core.cache.backends.db import DatabaseCache
from django.core.cache.backends.locmem import LocMemCache

# A form is saved as it is typed, so a process is asked for the same table many times in a row.
_latest = LocMemCache(__name__, {"TIMEOUT": 600, "OPTIONS": {"MAX_ENTRIES": 3}})


class TableCache(DatabaseCache):
    """A year of readings is compressed to a quarter. Each caller gets a copy of its own."""

    def get(self, key: Any, default: Any = None, version: int | None = None) -> Any:
        if (pickled := _latest.get(key, None, version)) is None:
            if (packed := super().get(key, None, version)) is None:
                return default
            _latest.set(key, pickled := zlib.decompress(packed), version=version)
        return pickle.loads(pickled)

    def set(self, key: Any, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None) -> None:
        _latest.delete(key, version)
        super().set(key, zlib.compress(pickle.dumps(value, self.pickle_protocol), 1), timeout, version)
