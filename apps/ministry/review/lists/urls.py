from django.urls import include, path

from apps.ministry.review.lists.views import determinations, exports, figures, notices, transfers

app_name = "lists"

downloads = [
    path(f"exports/{name}.{extension}", exports.download, {"name": name, "extension": extension}, f"{name}_{extension}")
    for name in ("market", "inventory", "late")
    for extension in ("csv", "xlsx")
]
of_the_desk = [
    path("exports/", exports.exports_page, name="exports"),
    *downloads,
    path("figures/", figures.figures_page, name="figures"),
    path("transfers/", transfers.transfers_page, name="transfers"),
    path("late/", notices.late_page, name="late"),
    path("late/<int:year>/notices/", notices.prepare, name="prepare_notices"),
    path("notices/<uuid:mailing_id>/", notices.mailing_page, name="mailing"),
    path("notices/<uuid:mailing_id>/letters.pdf", notices.letters, name="letters"),
    path("establishments/<uuid:establishment_id>/determination/", determinations.determine_page, name="determine"),
    path(
        "determinations/<uuid:determination_id>/withdraw/", determinations.withdraw_page, name="withdraw_determination"
    ),
]
urlpatterns = [path("review/", include(of_the_desk))]
