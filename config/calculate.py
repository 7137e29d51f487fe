"""The commands that need no Django, with every regime known to them."""

from apps.protocols import command, compare_command
from apps.protocols.coal import calculator as coal  # noqa: F401
from apps.protocols.contaminants import calculator as contaminants  # noqa: F401

COMMANDS = {"calculate": command.run, "compare": compare_command.run}
