from django.urls import URLPattern, URLResolver, include, path, re_path

from apps.ministry.review.editions.views import (
    law,
    methods,
    preparing,
    publishing,
    reading,
    superseding,
    tables,
    trying,
)

app_name = "editions"

_PART = "(?P<part>parameters|rules|deadlines)"
_ENTRY = "(?P<entry_key>.+)"
_PIECE = "(?P<piece>inputs|factors|steps|checks|reported)"
_RANKS = "(?P<ranks>[1-9][0-9]{0,3}(?:-[1-9][0-9]{0,3})?)"

of_a_table: list[URLPattern] = [
    path("", tables.table_page, name="table"),
    path("title/", tables.title, name="table_title"),
    path("remove/", tables.remove, name="remove_table"),
    path("paste/", tables.paste, name="paste"),
    path("add/", tables.row, name="add_row"),
    path("rows/<path:row_key>/change/", tables.row, name="row"),
    path("rows/<path:row_key>/remove/", tables.remove_row, name="remove_row"),
    path("add-column/", tables.column, name="add_column"),
    path("columns/<path:column_key>/change/", tables.column, name="column"),
    path("columns/<path:column_key>/remove/", tables.remove_column, name="remove_column"),
]
of_a_method: list[URLPattern] = [
    path("", methods.method_page, name="method"),
    path("details/", methods.details, name="method_details"),
    path("copy/", methods.copy, name="copy_method"),
    path("rewrite/", methods.start, name="rewrite_method"),
    path("try/", trying.trial, name="try_method"),
    re_path(r"^examples/(?P<ranks>[1-9][0-9]{0,3})/\Z", trying.trial, name="example"),
    re_path(rf"^{_PIECE}/add/\Z", methods.add_piece, name="add_piece"),
    re_path(rf"^inputs/{_RANKS}/add/\Z", methods.add_piece, name="add_member"),
    re_path(rf"^{_PIECE}/{_RANKS}/\Z", methods.change_piece, name="piece"),
    re_path(rf"^(?P<piece>[a-z]+)/{_RANKS}/remove/\Z", methods.remove_piece, name="remove_piece"),
]
of_an_edition: list[URLPattern | URLResolver] = [
    path("", reading.edition_page, name="edition"),
    path("edition.json", reading.download, name="download"),
    path("start/", preparing.start, name="start"),
    path("details/", preparing.details, name="details"),
    path("preset/", preparing.preset, name="preset"),
    path("later-rules/", superseding.add_later_rules, name="add_later_rules"),
    path("discard/", preparing.discard, name="discard"),
    re_path(rf"^{_PART}/\Z", reading.part_page, name="part"),
    re_path(rf"^{_PART}/(?P<key>[^/]+)/\Z", preparing.item, name="item"),
    path("new-table/", tables.title, name="add_table"),
    path("tables/<str:table_key>/", include(of_a_table)),
    path("methods/", methods.method_list, name="methods"),
    path("new-method/", methods.start, name="add_method"),
    path("methods/<str:method_key>/", include(of_a_method)),
    path("equations/", law.equation_list, name="equations"),
    path("fuels/", law.fuel_list, name="fuels"),
    path("eligibility/", law.eligibility_list, name="eligibility"),
    re_path(r"^(?P<entries>fuels|uses|eligibility)/add/\Z", law.entry, name="add_entry"),
    re_path(rf"^(?P<entries>fuels|uses|eligibility|equations)/{_ENTRY}/change/\Z", law.entry, name="entry"),
    re_path(rf"^(?P<entries>fuels|uses|eligibility|methods)/{_ENTRY}/retire/\Z", law.retire, name="retire"),
    re_path(
        rf"^(?P<entries>fuels|uses|eligibility|equations|methods)/{_ENTRY}/restore/\Z", law.restore, name="restore"
    ),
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
