from apps.declarations.models import ImportedYear
from apps.facilities.models import Establishment

FIGURES = ["total_co2e", "verification_co2e", "gases", "co2e_only", "biomass_co2"]


def save_imported_years(years: list[ImportedYear]) -> None:
    """Each replaces the figures that its establishment had for the year."""
    ImportedYear.objects.bulk_create(
        years, batch_size=1000, update_conflicts=True, update_fields=FIGURES, unique_fields=["establishment", "year"]
    )


def move_imported_years(duplicate: Establishment, kept: Establishment) -> None:
    """Where both have a year, the kept establishment's figures stay."""
    duplicate.imported_years.filter(year__in=kept.imported_years.values("year")).delete()
    duplicate.imported_years.update(establishment=kept)
