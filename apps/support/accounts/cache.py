"""Nobody is kept from signing in or from signing because Redis is down."""

import logging
from collections.abc import Callable
from typing import Any

from django.core.cache import caches
from django.core.cache.backends.redis import RedisCache
from redis.exceptions import RedisError

logger = logging.getLogger(__name__)


def _or_database(operation: str) -> Callable[..., Any]:
    def run(cache: RedisCache, *arguments: Any, **options: Any) -> Any:
        try:
            return getattr(RedisCache, operation)(cache, *arguments, **options)
        except RedisError as error:
            logger.warning("Redis failed, so the database stands in as the cache: %s", error)
            return getattr(caches["database"], operation)(*arguments, **options)

    return run


class RedisOrDatabaseCache(RedisCache):
    add = _or_database("add")
    get = _or_database("get")
    set = _or_database("set")
    delete = _or_database("delete")
