import io

import pytest
from django.core.management import CommandError, call_command


@pytest.fixture
def audit():
    """Gives the audit's exit status and what it printed."""

    def run():
        output = io.StringIO()
        try:
            call_command("audit", stdout=output)
        except CommandError as error:
            return error.returncode, output.getvalue()
        return 0, output.getvalue()

    return run
