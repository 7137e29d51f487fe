"""Time each role's main pages beside release 1.0.0, on the same data.

pytest benchmarks/page_speed.py -s
"""

import random
from collections.abc import Callable

from benchmarks.releases import Installation
from benchmarks.timing import median_milliseconds
from tests.queries.pages import Visit

ROUNDS = 61
MOST_FOR_AN_EMITTER = 1 / 3


def visit_on(stack: Installation, name: str) -> tuple[int, Visit]:
    path, headers = stack.cast["pages"][name]
    if "person" in headers:
        headers = {"Cookie": f"sessionid={stack.cookies_of(headers['person'])['sessionid']}"}
    return stack.web_port, Visit(path, headers)


def change_the_source(*stacks: Installation) -> None:
    """So that no page is timed on figures that it has already shown."""
    quantity = str(random.randrange(100_000, 999_999))
    for stack in stacks:
        form, who = stack.cast["pages"]["Emitter: source’s form"]
        visitor, inputs = stack.visitor(who["person"]), stack.cast["editors"][0]["inputs"] | {"quantity": quantity}
        typed = {f"inputs.{name}": value for name, value in inputs.items()} | {"about-name": "Chaudière 1"}
        response = visitor.send("POST", form, data=visitor.hidden_fields(form) | typed)
        assert response.headers["Location"] == stack.cast["pages"]["Emitter: source"][0]


def test_an_emitter_s_pages_take_a_third_of_the_time(installed: Callable, is_trial: bool) -> None:
    with installed(earlier=True) as earlier, installed() as present:
        earlier.start("web")
        present.start("web")
        visits = {name: [visit_on(earlier, name), visit_on(present, name)] for name in present.cast["pages"]}
        medians = median_milliseconds(
            present.site_host, visits, 3 if is_trial else ROUNDS, lambda: change_the_source(earlier, present)
        )
    for name, (before, now) in medians.items():
        print(f"| {name} | {before:.0f} | {now:.0f} | {now / before:.2f} |")
    ratios = {name: now / before for name, (before, now) in medians.items() if name.startswith("Emitter:")}
    assert ratios
    assert {name: ratio for name, ratio in ratios.items() if ratio > MOST_FOR_AN_EMITTER} == {}
