# The engine and the model import each other's modules, which works only if the engine's package starts first.
import apps.protocols.engine  # noqa: F401
