from typing import TypeVar

Entry = TypeVar("Entry")


class Registry(dict[str, Entry]):
    """Entries that modules add as they load. A second one under a key would silently replace the first."""

    def __init__(self, kind: str) -> None:
        self.kind = kind

    def __setitem__(self, key: str, entry: Entry) -> None:
        if key in self:
            raise ValueError(f"The {self.kind} “{key}” is registered twice.")
        super().__setitem__(key, entry)
