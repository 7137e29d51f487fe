"""The form in which a filer ticks what the plant has."""

from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from apps.common.text import Text
from apps.declarations.content import Content
from apps.declarations.models import Draft
from apps.facilities.models import Installation
from apps.plant.catalogue import Equipment, equipment_in, matches, proposed_to
from apps.plant.choosing import choose_method, explain, starting_inputs, usual_use
from apps.plant.records import RECORDS, STACK
from apps.plant.services import Wanted, sources_of
from apps.protocols.engine.registry import Method
from apps.protocols.greenhouse.fuel_methods import MACHINES
from apps.support.ui.forms import IntegerField

MOST_OF_A_KIND = 20
# With more fuels than this, the method is explained on the fuel sheet, once the fuel is known.
_MOST_FUELS_EXPLAINED = 6
# With more than this, a source's name says which it burns.
_MOST_FUELS_UNNAMED = 2
EXPLAINED_LATER = Text(
    "The fuel sheet will say which method each fuel gets, and why.",
    "La feuille des combustibles dira quelle méthode s’applique à chaque combustible, et pourquoi.",
)


@dataclass(frozen=True)
class Explanation:
    """`fuels` has the labels of those that it is about, by key, unless it is about them all."""

    words: Text
    fuels: dict[str, Text] = field(default_factory=dict)


@dataclass(frozen=True)
class Item:
    """One entry as the page shows it."""

    equipment: Equipment
    tick: forms.BoundField
    fuels: forms.BoundField | None
    record: forms.BoundField | None
    explanations: list[list[Explanation]]
    others: list[forms.BoundField]
    searched_text: str
    declared: int
    is_proposed: bool
    is_hidden: bool

    def answers(self) -> list[tuple[Any, list[Explanation]]]:
        """Each radio button with what follows from it. Made while the form is drawn, when kept values are known."""
        return list(zip(self.record, self.explanations, strict=True)) if self.record is not None else []


class EquipmentForm(forms.Form):
    def __init__(self, draft: Draft, content: Content, data: Any, **options: Any) -> None:
        super().__init__(data, **options)
        self.content, self.edition, self.year = content, content.edition, draft.declaration.year
        self.sources, self.use = list(draft.sources.defer("result")), usual_use(content.file)
        in_service = draft.declaration.establishment.installations.filter(pk__in=list(content.installation_names))
        self.places = {str(place.pk): place for place in in_service}
        self.wanted: list[Wanted] = []
        for equipment in equipment_in(self.edition):
            self._add_fields(equipment)

    def _add_fields(self, equipment: Equipment) -> None:
        key, fuels = equipment.key, equipment.fuels_in(self.edition)
        self.fields[key] = forms.BooleanField(label=str(equipment.label), required=False)
        questions: dict[str, forms.Field] = {}
        if len(fuels) > 1:
            choices = [(fuel, str(label)) for fuel, label in fuels.items()]
            questions["fuels"] = forms.MultipleChoiceField(
                label=_("Which engines?") if equipment.engines else _("What does it burn?"),
                choices=choices,
                widget=forms.CheckboxSelectMultiple,
            )
        if len(records := self._records(equipment)) > 1:
            questions["record"] = forms.ChoiceField(
                label=_("What records do you have?"), choices=list(records.items()), widget=forms.RadioSelect
            )
        if not equipment.engines:
            questions["count"] = IntegerField(
                label=_("How many in all, each with its own figures?"), min_value=1, max_value=MOST_OF_A_KIND, initial=1
            )
        if len(self.places) > 1:
            places = [("", _("Choose…")), *((pk, place.name) for pk, place in self.places.items())]
            questions["place"] = forms.ChoiceField(label=_("Installation"), choices=places)
        self.fields |= {f"{key}-{name}": question for name, question in questions.items()}

    def _records(self, equipment: Equipment) -> dict[str, str]:
        if equipment.family:
            return {key: str(RECORDS[key].label) for key in equipment.records_in(self.edition)}
        return {method.key: str(method.title) for method in equipment.methods_in(self.edition)}

    def clean(self) -> None:
        """An entry's questions count only if it is ticked."""
        for equipment in equipment_in(self.edition):
            faulty = [name for name in self._questions(equipment) if name in self.errors]
            if not self.cleaned_data.get(equipment.key):
                for name in faulty:
                    del self.errors[name]
            elif faulty:
                # The summary must say which of the ticked entries each error is about.
                for name in faulty:
                    self.errors[name] = self.error_class([f"{equipment.label} – {self.errors[name][0]}"])
            else:
                self._want(equipment)

    def _questions(self, equipment: Equipment) -> list[str]:
        names = (f"{equipment.key}-{name}" for name in ("fuels", "record", "count", "place"))
        return [name for name in names if name in self.fields]

    def _want(self, equipment: Equipment) -> None:
        def answer(name: str) -> Any:
            return self.cleaned_data.get(f"{equipment.key}-{name}")

        labels = equipment.fuels_in(self.edition)
        fuels, record = answer("fuels") or list(labels), answer("record") or next(iter(self._records(equipment)))
        place: Installation | None = self.places.get(answer("place")) or next(iter(self.places.values()), None)
        name, count = equipment.name or equipment.label, answer("count") or 1
        if not equipment.family:
            method = next(method for method in equipment.methods_in(self.edition) if method.key == record)
            machines = [{"name": str(labels[engine]), "engine": engine} for engine in fuels]
            inputs = equipment.inputs | ({MACHINES: machines} if machines else {})
            self.wanted.append(Wanted(equipment, name, method, inputs, count, place))
            return
        # One stack takes all its fuels.
        for fuel in fuels[:1] if record == STACK else fuels:
            chosen, inputs = self._choose(equipment, fuel, record)
            if chosen is None:
                self.add_error(equipment.key, _("This edition has no method for %(fuel)s.") % {"fuel": labels[fuel]})
                continue
            own = name
            if equipment.name is None:
                own = labels[fuel]
            elif len(labels) > 1 and record != STACK and (len(fuels) > 1 or len(labels) > _MOST_FUELS_UNNAMED):
                own = Text.join([name, labels[fuel]], " – ")
            self.wanted.append(Wanted(equipment, own, chosen, {} if record == STACK else inputs, count, place))

    def _choose(self, equipment: Equipment, fuel: str, record: str) -> tuple[Method | None, dict[str, Any]]:
        inputs = starting_inputs(equipment, fuel, record, self.use, self.edition)
        return choose_method(equipment, record, inputs, self.edition, self.year), inputs

    def _explanation(self, equipment: Equipment, record: str) -> list[Explanation]:
        if not equipment.family:
            return [
                Explanation(method.summary) for method in equipment.methods_in(self.edition) if method.key == record
            ]
        if len(fuels := equipment.fuels_in(self.edition)) > _MOST_FUELS_EXPLAINED:
            return [Explanation(EXPLAINED_LATER)] * (record == equipment.records[0])
        by_words: dict[Text, dict[str, Text]] = {}
        for fuel, label in fuels.items():
            method, inputs = self._choose(equipment, fuel, record)
            if method and (words := explain(method, inputs, self.edition, self.year)):
                by_words.setdefault(words, {})[fuel] = label
        return [Explanation(words, {} if about == fuels else about) for words, about in by_words.items()]

    def items(self, query: str) -> list[Item]:
        proposed = proposed_to(self.content.file, self.edition)
        return [self._item(each, each.key in proposed, query) for each in equipment_in(self.edition)]

    def _item(self, equipment: Equipment, is_proposed: bool, query: str) -> Item:
        asked = {name.rpartition("-")[2]: self[name] for name in self._questions(equipment)}
        fuels, record = asked.pop("fuels", None), asked.pop("record", None)
        keys, text = list(self._records(equipment)), equipment.searched_text(self.edition)
        explanations = [self._explanation(equipment, key) for key in keys]
        declared = len(sources_of(equipment, self.sources, self.edition))
        return Item(
            equipment=equipment,
            tick=self[equipment.key],
            fuels=fuels,
            record=record,
            explanations=explanations,
            others=list(asked.values()),
            searched_text=text,
            declared=declared,
            is_proposed=is_proposed or bool(declared or self[equipment.key].value()),
            is_hidden=not (matches(query, text) or self[equipment.key].value()),
        )
