from django.urls import URLPattern, include, path, re_path

from apps.ministry.review.editions.views import preparing, publishing, reading

app_name = "editions"

_PART = "(?P<part>parameters|rules|deadlines)"

of_an_edition: list[URLPattern] = [
    path("", reading.edition_page, name="edition"),
    path("edition.json", reading.download, name="download"),
    path("start/", preparing.start, name="start"),
    path("details/", preparing.details, name="details"),
    path("preset/", preparing.preset, name="preset"),
    path("discard/", preparing.discard, name="discard"),
    re_path(rf"^{_PART}/\Z", reading.part_page, name="part"),
    re_path(rf"^{_PART}/(?P<key>[^/]+)/\Z", preparing.item, name="item"),
    path("tables/<str:table_key>/", reading.table_page, name="table"),
    path("tables/<str:table_key>/add/", preparing.row, name="add_row"),
    path("tables/<str:table_key>/rows/<path:row_key>/change/", preparing.row, name="row"),
    path("tables/<str:table_key>/rows/<path:row_key>/remove/", preparing.remove_row, name="remove_row"),
    path("review/", publishing.review, name="review"),
    path("propose/", publishing.propose, name="propose"),
    path("approve/", publishing.approve, name="approve"),
    path("send-back/", publishing.send_back, name="send_back"),
    path("years/<int:year>/confirm/", publishing.confirm, name="confirm"),
    path("years/<int:year>/withdraw/", publishing.withdraw, name="withdraw"),
]
urlpatterns = [
    path("editions/", reading.index, name="index"),
    path("editions/upload/", preparing.upload, name="upload"),
    path("editions/<slug:edition_id>/", include(of_an_edition)),
]
