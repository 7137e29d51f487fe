"""What fails a browser test even though it asserted nothing about it."""

import re

LOGGED_FAULT = re.compile(r"\b(ERROR|CRITICAL)[ /\]]")
ANSWERS_TO_THE_USER = {"document", "xhr", "fetch"}
# Chromium and htmx echo each status of 400 and up, which `on_response` judges.
ECHOED_STATUS = ("Failed to load resource: the server responded", "Response Status Error Code")


def watch(context, faults):
    def on_response(response):
        # A test may ask for a refusal, but no page may name a missing style sheet or image.
        lowest_fault = 500 if response.request.resource_type in ANSWERS_TO_THE_USER else 400
        if response.status >= lowest_fault:
            faults.append(f"{response.status} from {response.url}")

    def on_console(message):
        if message.type == "error" and not message.text.startswith(ECHOED_STATUS):
            faults.append(f"Console error: {message.text}")

    context.on("response", on_response)
    context.on("console", on_console)
    context.on("weberror", lambda event: faults.append(f"Script error: {event.error}"))


def logged_faults(before, after):
    added = {name: text[len(before[name]) :] for name, text in after.items()}
    return [f"The {name} process logged:\n{text}" for name, text in added.items() if LOGGED_FAULT.search(text)]
