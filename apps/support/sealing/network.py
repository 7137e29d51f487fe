"""What calls to authorities share. They go through `requests`, which follows the proxy variables."""

import os
import ssl

import certifi

TIMEOUT_SECONDS = 20


def roots_file() -> str:
    """The file of the root certificates that this machine trusts."""
    return os.environ.get("REQUESTS_CA_BUNDLE") or ssl.get_default_verify_paths().cafile or certifi.where()
