from django.utils import timezone

from apps.ministry.review.lists.stored_figures import draw_figures
from apps.support.background.schedule import periodic

# After an upgrade every version is new to the inventory, and the worker has other sweeps to run.
MOST_VERSIONS = 500


@periodic(30)
def refresh_figures() -> None:
    draw_figures(timezone.localdate(), MOST_VERSIONS)
