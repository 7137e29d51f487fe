"""Nothing typed is lost, and nothing is sent twice, in any form. docs/pages.md describes the behaviour."""

from apps.support.ui.keeping.store import kept_values

__all__ = ["kept_values"]
