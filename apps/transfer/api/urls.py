from django.urls import URLPattern, include, path, re_path

from apps.transfer.api.gate import gated
from apps.transfer.api.v1 import api
from apps.transfer.api.views import docs, tokens

operations = [found for found in api.urls[0] if isinstance(found, URLPattern)]
for operation in operations:
    operation.callback = gated(operation.callback)

app_name = "api"

urlpatterns = [
    path("account/tokens/", tokens.token_list, name="tokens"),
    path("account/tokens/new/", tokens.new_token, name="new_token"),
    path("account/tokens/<uuid:token_id>/revoke/", tokens.revoke_token, name="revoke_token"),
    path("api/v1/", docs.docs_page, name="docs"),
    path("api/v1/openapi.json", gated(docs.openapi_json), name="openapi"),
    path("api/v1/", include((operations, "v1"))),
    re_path(r"^api/v1/", gated(docs.unknown_address)),
]
