"""A read-only member opens the filer's pages, changes nothing, and is offered nothing that would refuse them."""

import re
from html import unescape

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import resolve

from tests.access.routes import PUBLIC, SIGNED_IN, audience_of, named
from tests.access.visitors import is_refusal, methods_for

MUST_OPEN = {
    *named("declarations", "declaration history sources source documents findings sign version receipt pdf"),
    *named("facilities", "operator establishment"),
    *named("verification", "of_declaration request report"),
    *named("coal_units", "unit filing download"),
    *named("api:v1", "get_declaration get_establishment list_standings", "review:question"),
}
# The world has done these, and they lead whoever asks again to the result.
ALREADY_DONE = {"declarations:start", "plant:begin", "coal_units:filing"}
WRITE = re.compile(r'(?:INSERT INTO|UPDATE|DELETE FROM) "(\w+)"')
# Reading keeps a session, a token's last use, calculated results and a draft's PDF.
INCIDENTAL = re.compile(r'django_session|cache|api_token|draft_pdf|"declarations_draftsource" SET "result_key"')
POSTED_FORM = re.compile(r"<form\b[^>]*method=.post[^>]*>.*?</form>", re.DOTALL)


def faults_of_a_reader(reader, route, path):
    page = reader.ask("GET", path) if "GET" in methods_for(route) else None
    if route in MUST_OPEN and page.status_code != 200:
        yield f"{route}: the {reader.name} got {page.status_code}"
    if page and page.status_code == 200:
        yield from refused_links(reader, route, page)
    for method in set(methods_for(route)) - {"GET"}:
        with CaptureQueriesContext(connection) as queries:
            response = reader.ask(method, path)
        # A page that only shows something does so whatever the method.
        only_shows = page and page.status_code == response.status_code
        if not (is_refusal(response) or only_shows or (route in ALREADY_DONE and response.status_code == 302)):
            yield f"{route}: the {reader.name} got {response.status_code} to {method}"
        for sql in (str(query["sql"]) for query in queries):
            if (written := WRITE.match(sql)) and not INCIDENTAL.search(sql[:80]):
                yield f"{route}: the {reader.name} wrote to {written[1]}"


def refused_links(visitor, route, page):
    main = page.words.partition("<main")[2].partition("</main>")[0]
    for form in POSTED_FORM.findall(main):
        action = re.match(r'<form[^>]* action="([^"]+)"', form)
        if "<button" in form and not (action and not is_refusal(visitor.ask("POST", action[1]))):
            yield f"{route}: the {visitor.name} is offered a form, {form[:100]}"
    for link in {unescape(found) for found in re.findall(r'<a [^>]*href="(/[^"#]*)', main)} - visitor.followed:
        visitor.followed.add(link)
        if audience_of(resolve(link.partition("?")[0]).view_name) in (PUBLIC, SIGNED_IN):
            continue
        if is_refusal(visitor.ask("GET", link)):
            yield f"{route}: the {visitor.name} is offered {link}, which refuses them"
