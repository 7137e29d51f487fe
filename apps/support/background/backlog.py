"""What is waiting in Redis, read from the queues themselves so that it is true whoever sent or lost it."""

import json
from dataclasses import dataclass
from functools import cached_property

from celery import Task
from celery.utils.saferepr import saferepr
from kombu.exceptions import OperationalError
from redis.exceptions import RedisError

from apps.support.background.celery_app import app

FAIL_FAST = {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 1}
SENT_AT = "sent_at"


class BrokerDownError(Exception):
    pass


@dataclass(frozen=True)
class Message:
    task: str
    arguments: str
    sent_at: float | None


def waiting_messages() -> dict[str, list[Message]]:
    """By queue. Only Redis can be looked into: for any other broker there is no entry."""
    with app.connection_for_write(transport_options=FAIL_FAST) as broker:
        if broker.transport.driver_type != "redis":
            return {}
        try:
            redis = broker.default_channel.client
            return {name: [_read(raw) for raw in redis.lrange(name, 0, -1)] for name in app.amqp.queues}
        except (OperationalError, RedisError, OSError) as error:
            raise BrokerDownError from error


def _read(raw: bytes) -> Message:
    headers = json.loads(raw)["headers"]
    return Message(headers["task"], headers["argsrepr"], headers.get(SENT_AT))


class Backlog:
    """One look at the queues, taken when it is first needed."""

    def holds(self, task: Task, args: tuple[object, ...]) -> bool:
        return (task.name, saferepr(args)) in self._calls

    @cached_property
    def _calls(self) -> set[tuple[str, str]]:
        try:
            return {(message.task, message.arguments) for queue in waiting_messages().values() for message in queue}
        except BrokerDownError:
            return set()
