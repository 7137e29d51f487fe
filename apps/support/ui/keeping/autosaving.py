"""What autosave.js says when it saves a form as it is typed."""

from django.http import HttpRequest

# With this header, the script asks only for the parts of the page that follow from what it saves.
LIVE = "X-Live"


def is_live(request: HttpRequest) -> bool:
    return LIVE in request.headers


def is_automatic(request: HttpRequest) -> bool:
    """Whether a script sent the form, so that the person has confirmed nothing by it."""
    return is_live(request) or "HX-Request" in request.headers


def being_typed(request: HttpRequest) -> dict[str, str]:
    """The `name`, `label` and `text` of the control that had just had a keystroke. Empty if none had."""
    name = request.POST.get("_typing", "") if is_live(request) else ""
    if not (text := request.POST.get(name, "").strip()):
        return {}
    return {
        "name": name[:200],
        "label": request.POST.get("_typing_label", "")[:200],
        "text": text.splitlines()[-1][-80:],
    }
