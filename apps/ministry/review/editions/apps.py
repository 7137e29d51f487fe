from django.apps import AppConfig


class EditionReviewConfig(AppConfig):
    name = "apps.ministry.review.editions"
    # The label of the released migration, and the prefix of its tables.
    label = "edition_effects"
