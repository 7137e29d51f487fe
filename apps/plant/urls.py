from django.urls import path

from apps.plant.views import equipment, fuel_sheet, steps

app_name = "plant"

urlpatterns = [
    path("establishments/<uuid:establishment_id>/begin/", steps.begin, name="begin"),
    path("declarations/<uuid:declaration_id>/equipment/", equipment.equipment_page, name="equipment"),
    path("declarations/<uuid:declaration_id>/fuels/", fuel_sheet.fuel_sheet, name="fuel_sheet"),
    path("declarations/<uuid:declaration_id>/next/", steps.next_step, name="next"),
]
