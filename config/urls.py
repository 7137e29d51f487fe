from django.urls import include, path

urlpatterns = [
    path("", include("config.health")),
    path("", include("apps.ui.urls")),
    path("", include("apps.accounts.urls")),
    path("", include("apps.facilities.urls")),
    path("", include("apps.declarations.urls")),
    path("", include("apps.review.editions.urls")),
    path("", include("apps.reference.urls")),
    path("", include("apps.imports.urls")),
    path("", include("apps.verification.urls")),
    path("", include("apps.contaminants.urls")),
    path("", include("apps.coal_units.urls")),
    path("", include("apps.review.urls")),
    path("", include("apps.exchange.urls")),
    path("", include("apps.api.urls")),
    path("", include("apps.operations.urls")),
]
