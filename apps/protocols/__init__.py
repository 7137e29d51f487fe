# The engine and the editions' model name each other's modules, which resolves only in this order.
import apps.protocols.engine  # noqa: F401
