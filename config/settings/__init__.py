"""Settings, one subject to a module. `docs/operations.md` lists the environment variables."""

from config.settings.accounts import *  # noqa: F403
from config.settings.application import *  # noqa: F403
from config.settings.caches import *  # noqa: F403
from config.settings.files import *  # noqa: F403
from config.settings.pages import *  # noqa: F403
from config.settings.passwords import *  # noqa: F403
from config.settings.policy import *  # noqa: F403
from config.settings.services import *  # noqa: F403
