"""The content security policy: a page loads from this site alone, and runs no inline script or style."""

from urllib.parse import urlsplit

from csp.constants import NONE, SELF

from config.settings.environment import env


def _origin_of(address: str) -> list[str]:
    parts = urlsplit(address)
    return [f"{parts.scheme}://{parts.netloc}"] if parts.scheme and parts.netloc else []


_sign_in_page = env.str("QC_OIDC_SIGN_IN_ORIGIN", default="") or env.str("QC_OIDC_ISSUER", default="")

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [NONE],
        "script-src": [SELF],
        "style-src": [SELF],
        "connect-src": [SELF],
        # Bootstrap's icons and the second factor's QR code are data addresses.
        "img-src": [SELF, "data:", *_origin_of(env.str("QC_BODY_LOGO", default=""))],
        # Browsers also apply this to the redirect that follows a form.
        "form-action": [SELF, *_origin_of(_sign_in_page)],
        "base-uri": [NONE],
        "frame-ancestors": [NONE],
    }
}
