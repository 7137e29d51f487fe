from django.urls import path

from apps.ministry.reference.views import calculator, editions, methods

app_name = "reference"
urlpatterns = [
    path("reference/", methods.index, name="index"),
    path("reference/protocols/<slug:protocol_slug>/", methods.protocol, name="protocol"),
    path("reference/methods/<str:method_key>/", methods.method, name="method"),
    path("reference/methods/<str:method_key>/schema.json", methods.schema, name="method_schema"),
    path("reference/readings/", methods.readings, name="readings"),
    path("reference/editions/<str:edition_key>/", editions.edition, name="edition"),
    path("reference/editions/<str:edition_key>/fuels/", editions.fuels, name="fuels"),
    path("reference/editions/<str:edition_key>/schema.json", editions.schema, name="edition_schema"),
    path("reference/editions/<str:edition_key>/tables/<path:table_key>/", editions.table, name="table"),
    path("reference/calculator/", calculator.choose, name="calculators"),
    path("reference/calculator/<str:method_key>/", calculator.calculator, name="calculator"),
]
