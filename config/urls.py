from django.urls import include, path

from config.health import healthz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("", include("apps.support.ui.urls")),
    path("", include("apps.support.accounts.urls")),
    path("", include("apps.support.privacy.urls")),
    path("", include("apps.support.help.urls")),
    path("", include("apps.facilities.urls")),
    path("", include("apps.declarations.urls")),
    path("", include("apps.ministry.review.editions.urls")),
    path("", include("apps.ministry.reference.urls")),
    path("", include("apps.draft_pdf.urls")),
    path("", include("apps.plant.urls")),
    path("", include("apps.signature_requests.urls")),
    path("", include("apps.standing.urls")),
    path("", include("apps.transfer.imports.urls")),
    path("", include("apps.verification.urls")),
    path("", include("apps.other_reports.contaminants.urls")),
    path("", include("apps.other_reports.coal_units.urls")),
    path("", include("apps.ministry.review.urls")),
    path("", include("apps.ministry.review.lists.urls")),
    path("", include("apps.transfer.exchange.urls")),
    path("", include("apps.transfer.api.urls")),
    path("", include("apps.support.operations.urls")),
]
