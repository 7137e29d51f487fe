from pathlib import Path

from celery import shared_task


@shared_task
def mark(path, queue):
    """Tell the test whether any task is waiting behind this one."""
    partial = Path(f"{path}.partial")
    partial.write_text("busy" if any(Path(queue).glob("*.msg")) else "idle")
    partial.rename(path)
