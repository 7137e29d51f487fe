from apps.common.folding import fold

LONGEST_CODE = 40


def code_from(name: str) -> str:
    """A code for what its author gave only a name."""
    code = "_".join(fold(name).encode("ascii", "ignore").decode().split())
    return (code if code[:1].isalpha() else f"n{code}")[:LONGEST_CODE].rstrip("_")
