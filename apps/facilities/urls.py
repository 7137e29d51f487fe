from django.urls import path

from apps.facilities.views import changes, establishments, market, ministry, operators

OPERATOR = "operators/<uuid:operator_id>/"
ESTABLISHMENT = "establishments/<uuid:establishment_id>/"

app_name = "facilities"
urlpatterns = [
    path("operators/", operators.mine, name="operators"),
    path("operators/register/", operators.register, name="register"),
    path(OPERATOR, operators.detail, name="operator"),
    path(f"{OPERATOR}edit/", operators.edit, name="edit_operator"),
    path(f"{OPERATOR}add-establishment/", establishments.add, name="add_establishment"),
    path(f"{OPERATOR}take-over/", changes.find, name="find"),
    path(f"{OPERATOR}take-over/<uuid:establishment_id>/", changes.take_over, name="take_over"),
    path(ESTABLISHMENT, establishments.detail, name="establishment"),
    path(f"{ESTABLISHMENT}edit/", establishments.edit, name="edit_establishment"),
    path(f"{ESTABLISHMENT}add-installation/", establishments.add_installation, name="add_installation"),
    path(f"{ESTABLISHMENT}coverage/", market.coverage, name="coverage"),
    path(f"{ESTABLISHMENT}hand-over/", changes.hand_over, name="hand_over"),
    path(f"{ESTABLISHMENT}change-operator/", changes.record, name="record_change"),
    path("installations/<uuid:installation_id>/", establishments.edit_installation, name="edit_installation"),
    path("tenures/<uuid:tenure_id>/", establishments.edit_former, name="edit_tenure"),
    path("requests/", ministry.requests, name="requests"),
    path("requests/<uuid:change_id>/", changes.detail, name="change"),
    path("requests/<uuid:change_id>/withdraw/", changes.withdraw, name="withdraw_change"),
    path("directory/", ministry.establishments, name="directory"),
    path("directory/operators/", ministry.operators, name="directory_operators"),
]
