"""What keeps a new form from missing the guarantees in docs/pages.md."""

import re

import pytest

from config.paths import BASE_DIR

TEMPLATES = {str(path.relative_to(BASE_DIR / "templates")): path for path in (BASE_DIR / "templates").rglob("*.html")}


def holding(pattern):
    return {name for name, path in TEMPLATES.items() if re.search(pattern, path.read_text(), re.IGNORECASE)}


@pytest.mark.parametrize("pattern", [r"""method=["']?post""", r"\{% csrf_token"])
def test_only_the_form_tag_and_the_header_write_a_posted_form(pattern):
    assert holding(pattern) == {"ui/post_form.html", "base.html"}


def test_a_control_written_by_hand_puts_back_its_kept_value():
    by_hand = holding(r'<(input|select|textarea)\b(?![^>]*(type="hidden"|readonly|\bkept\.|data-unkept))')
    # Django's widgets and the equipment get the kept value from their field, and the choice of a year is not posted.
    others = {name for name in by_hand if not name.startswith("django/forms/")}
    assert others == {"plant/_equipment.html", "reference/method.html"}
