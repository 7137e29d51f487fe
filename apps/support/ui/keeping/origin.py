"""What each form carries about the page that it came from."""

from dataclasses import dataclass

from django.core import signing
from django.http import HttpRequest

ORIGIN_FIELD = "_stamp"
LANGUAGE_FIELD = "_typed_in"
_SALT = "apps.support.ui.keeping"


@dataclass(frozen=True)
class FormOrigin:
    person: int | None
    page: str
    form: str
    unkept: list[str]
    nonce: str

    def signed(self) -> str:
        return signing.Signer(salt=_SALT).sign_object([*vars(self).values()])

    @classmethod
    def of(cls, request: HttpRequest) -> "FormOrigin | None":
        if request.method != "POST" or ORIGIN_FIELD not in request.POST:
            return None
        try:
            return cls(*signing.Signer(salt=_SALT).unsign_object(str(request.POST[ORIGIN_FIELD])))
        except signing.BadSignature:
            return None
