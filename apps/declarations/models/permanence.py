import pgtrigger


def permanent() -> list[pgtrigger.Trigger]:
    """For a model's `Meta.triggers`: the database itself refuses to change or delete a row."""
    return [pgtrigger.Protect(name="permanent", operation=pgtrigger.Update | pgtrigger.Delete)]
