from apps.declarations.models import ImportedYear

FIGURES = ["total_co2e", "verification_co2e", "gases", "co2e_only", "biomass_co2"]


def save_imported_years(years: list[ImportedYear]) -> None:
    """Each replaces the figures that its establishment had for the year."""
    ImportedYear.objects.bulk_create(
        years, batch_size=1000, update_conflicts=True, update_fields=FIGURES, unique_fields=["establishment", "year"]
    )
