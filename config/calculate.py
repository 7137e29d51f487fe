"""The commands that need no Django."""

from apps.protocols import command, compare_command

COMMANDS = {"calculate": command.run, "compare": compare_command.run}
