from contextvars import ContextVar

# A task carries the id of the request that sent it.
request_id: ContextVar[str] = ContextVar("request_id", default="")
