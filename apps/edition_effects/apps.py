from django.apps import AppConfig


class EditionEffectsConfig(AppConfig):
    """Joins editions to declarations, which they cannot import."""

    name = "apps.edition_effects"

    def ready(self) -> None:
        from apps.declarations.regimes import all_regimes
        from apps.edition_effects import moving, tasks, trials
        from apps.editions import hooks

        hooks.regime_sources.append(
            lambda: [hooks.KeptRegime(regime.key, regime.name, regime.reviewers) for regime in all_regimes()]
        )
        hooks.objectors.append(trials.objections)
        hooks.review_opened.connect(tasks.hasten_trial)
        hooks.edition_proposed.connect(tasks.begin_trial)
        hooks.edition_published.connect(moving.tell_filers)
