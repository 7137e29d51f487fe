"""Using a page by keyboard alone. At each stop, the focus must be marked and nothing may cover it."""

import pytest
from django.core.cache import cache
from django.urls import reverse
from playwright.sync_api import expect

from tests.accounts.factories import PASSWORD, current_code
from tests.browser.helpers import wait_for_fields

MOST_STOPS = 120
FAULT_OF_FOCUS = """() => {
  const focused = document.activeElement;
  if (focused === document.body) return "";
  const name = focused.outerHTML.slice(0, 160);
  if (getComputedStyle(focused).outlineStyle === "none") return `No outline on ${name}`;
  const box = focused.getClientRects()[0];
  const middle = (start, end, limit) => (Math.max(start, 0) + Math.min(end, limit)) / 2;
  const [x, y] = [middle(box.left, box.right, innerWidth), middle(box.top, box.bottom, innerHeight)];
  const top = document.elementFromPoint(x, y);
  return focused.contains(top) ? "" : `${top?.outerHTML.slice(0, 160)} covers ${name}`;
}"""
AFTER_A_STOP = f"element => [({FAULT_OF_FOCUS})(), !element.isConnected, element === document.activeElement]"


def reach(target):
    page = target.page
    target.wait_for()
    page.wait_for_load_state()
    # Finding an element by its role or label costs more than a key, so it is found again only if it is redrawn.
    element = target.element_handle()
    if page.evaluate("element => element === document.activeElement", element):
        return
    for _ in range(MOST_STOPS):
        page.keyboard.press("Tab")
        fault, is_redrawn, is_reached = page.evaluate(AFTER_A_STOP, element)
        assert fault == ""
        if is_redrawn:
            reach(target)
        if is_redrawn or is_reached:
            return
    pytest.fail(f"Tab never reaches {target}")


def follow(page, name, role="link"):
    reach(page.locator("main").get_by_role(role, name=name).first)
    enter(page)


def enter(page):
    with page.expect_event("load"):
        page.keyboard.press("Enter")


def type_in(field, text):
    reach(field)
    field.page.keyboard.press("ControlOrMeta+a")
    field.page.keyboard.type(text)


def choose(page, label, option):
    """A choice may draw the form again, and the focus must stay where it was."""
    field = page.get_by_label(label).first
    reach(field)
    steps = field.locator("option").all_inner_texts().index(option) - field.evaluate("list => list.selectedIndex")
    for _ in range(abs(steps)):
        page.keyboard.press("ArrowDown" if steps > 0 else "ArrowUp")
        wait_for_fields(page)
        expect(field).to_be_focused()
    expect(field.locator("option:checked")).to_have_text(option)


def tick(field):
    reach(field)
    field.page.keyboard.press("Space")


def pick(radio):
    """Tab stops once in a group of radio buttons, and the arrows move within it."""
    group = radio.page.locator(f"[type=radio][name='{radio.get_attribute('name')}']")
    checked = group.and_(radio.page.locator(":checked"))
    tick(checked if checked.count() else group.first)
    for _ in range(group.count()):
        if radio.is_checked():
            return
        radio.page.keyboard.press("ArrowDown")
    pytest.fail(f"The arrows never reach {radio}")


def type_day(field, day):
    """The order of a date's parts follows the machine's language, not the page's."""
    reach(field)
    for order in ("%m%d%Y", "%d%m%Y", "00%Y%m%d"):
        field.page.keyboard.type(day.strftime(order))
        if field.input_value() == day.isoformat():
            return
        field.page.keyboard.press("ArrowLeft")
        field.page.keyboard.press("ArrowLeft")
    pytest.fail(f"{day} cannot be typed in {field}")


def choose_file(field, name, content):
    """The dialog that Space would open is the system's own."""
    reach(field)
    field.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def type_password_and_code(page):
    type_in(page.locator("[name=password]"), PASSWORD)
    type_in(page.locator("[name=code]"), current_code())
    enter(page)
    cache.clear()


def sign_in_by_keyboard(page, user):
    page.goto(reverse("account_login"))
    type_in(page.locator("[name=login]"), user.email)
    type_in(page.locator("[name=password]"), PASSWORD)
    enter(page)
    if page.locator("[name=code]").count():
        type_in(page.locator("[name=code]"), current_code())
        enter(page)
        # A code works once. Forgetting it spares the wait for the next.
        cache.clear()


def on_a_phone(open_page, user):
    page = open_page(language=user.language, phone=True)
    sign_in_by_keyboard(page, user)
    return page
