"""Pages that arrive slowly, as on a busy machine, where a test that does not wait for one fails."""

import time

from django.http import StreamingHttpResponse

PAUSE = 0.25


def in_pieces(content):
    """A browser takes a first kilobyte for the start of the page."""
    middle = len(content) // 2
    yield b" " * 1024
    for piece in (content[:middle], content[middle:]):
        time.sleep(PAUSE)
        yield piece


def slow_pages(get_response):
    def respond(request):
        response = get_response(request)
        if response.streaming or not response.get("Content-Type", "").startswith("text/html"):
            return response
        del response["Content-Length"]
        slow = StreamingHttpResponse(in_pieces(response.content), status=response.status_code, headers=response.headers)
        slow.cookies = response.cookies
        time.sleep(PAUSE)
        return slow

    return respond
