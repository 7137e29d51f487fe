"""What the author of a worked example expects. The calculation never fills it in, or an example could not fail."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from apps.ministry.review.editions.forms.entry import some_of
from apps.ministry.review.editions.forms.methods import PieceForm
from apps.ministry.review.editions.pieces import Place, all_inputs
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import Example
from apps.protocols.greenhouse.gases import SCHEDULE
from apps.support.ui.forms import DecimalField


class ExampleForm(PieceForm):
    def __init__(
        self, data: Any, edition: Edition, key: str, place: Place, inputs: dict[str, Any], gases: Iterable[str]
    ) -> None:
        """`gases` are those that the trial gave, since the inputs may choose them."""
        self.inputs, self.tried = inputs, list(gases)
        super().__init__(data, edition, key, place, is_new=not place.ranks)

    def build(self) -> None:
        expected, known = getattr(self.item, "gases", {}), self.edition.rows(SCHEDULE)
        emitted = [step.emits for step in self.spec.steps]
        typed = [name.removeprefix("gas_") for name in self.data if name.startswith("gas_") and self.data[name]]
        self.gases = list(dict.fromkeys([*(gas for gas in emitted + typed if gas in known), *self.tried, *expected]))
        for gas in self.gases:
            label = str(known[gas].label) if gas in known else gas
            self.ask(
                rarely=False,
                **{f"gas_{gas}": DecimalField(label=label, unit="t", required=False, initial=expected.get(gas))},
            )
        may_have_biomass = self.spec.borrows or any(item.type == "fuel" for item in all_inputs(self.spec.inputs))
        for key, label, is_possible in (
            ("biomass_co2", _("CO₂ from biomass"), may_have_biomass or any(s.biomass for s in self.spec.steps)),
            ("memo_co2", _("CO₂ reported, in no total"), self.spec.borrows),
        ):
            if is_possible or key in emitted or getattr(self.item, key, None) is not None:
                self.ask(rarely=False, **{key: DecimalField(label=label, unit="t", required=False)})
        if checks := {check.code: check.message for check in self.spec.checks}:
            self.ask(findings=some_of(_("Messages that these figures must raise"), checks))
        self.ask_words("about", _("How you worked it out"), rows=2)

    def clean(self) -> dict[str, Any]:
        typed = super().clean()
        figures = [typed.get(name) for name, field in self.fields.items() if isinstance(field, DecimalField)]
        if not self.errors and all(figure is None for figure in figures) and not typed.get("findings"):
            self.add_error(None, _("Give the result that you expect, worked out by hand."))
        return typed

    def piece(self) -> Example:
        gases = {gas: tonnes for gas in self.gases if (tonnes := self.cleaned_data[f"gas_{gas}"]) is not None}
        year = getattr(self.item, "report_year", None) or self.edition.first_year
        example: Example = self.written(Example, inputs=self.inputs, gases=gases, report_year=year)
        return example
