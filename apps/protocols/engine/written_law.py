"""From a method as people write it to the one form in which it is kept. What is ill-formed is left for the checks."""

from decimal import Decimal
from typing import Any

from apps.common.numbers import plain

_OTHER_NAMES_OF_TYPES = {"text": "words", "date": "day", "datetime": "moment", "boolean": "flag"}


def kept_method(written: Any) -> Any:
    if not isinstance(written, dict):
        return written
    method = _with_inputs(written)
    if isinstance(method.get("examples"), list):
        method["examples"] = [_example(example) for example in method["examples"]]
    return method


def _with_inputs(owner: dict[str, Any]) -> dict[str, Any]:
    owner = {key: value for key, value in owner.items() if value is not None}
    inputs = owner.get("inputs")
    if isinstance(inputs, dict):
        inputs = [{**item, "name": name} if isinstance(item, dict) else item for name, item in inputs.items()]
    return owner | {"inputs": [_input(item) for item in inputs]} if isinstance(inputs, list) else owner


def _input(written: Any) -> Any:
    if not isinstance(written, dict):
        return written
    item = _with_inputs(written)
    if isinstance(kind := item.get("type"), str):
        item["type"] = _OTHER_NAMES_OF_TYPES.get(kind, kind)
    if isinstance(item.get("required"), bool):
        item["optional"] = not item.pop("required")
    if item.get("default") in ([], ""):
        del item["default"]
        item["optional"] = True
    elif "default" in item:
        item["default"] = _spelt(item["default"])
    if "maximum" in item:
        item["maximum"] = _spelt(item["maximum"])
    options = item.get("options")
    if isinstance(options, list) and all(isinstance(key, str) for key in options):
        item["options"] = {key: {"en": key, "fr": key} for key in options}
    elif isinstance(options, dict):
        item["options"] = {key: label_of(option) for key, option in options.items()}
    return item


def label_of(written: Any) -> Any:
    """An option or a use is its words, or has them as its `label` as a table's row does."""
    return written["label"] if isinstance(written, dict) and written.keys() == {"label"} else written


def _example(written: Any) -> Any:
    if not isinstance(written, dict):
        return written
    about = written.get("about")
    words = {"about": {"en": about, "fr": about}} if isinstance(about, str) else {}
    return written | words | {"inputs": _spelt(written.get("inputs", {}))}


def _spelt(value: Any) -> Any:
    """Numbers as strings, so that a method reads back as it was stored."""
    if isinstance(value, dict):
        return {key: _spelt(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_spelt(item) for item in value]
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        return value
    number = Decimal(str(value))
    return plain(number) if number.is_finite() and abs(number.adjusted()) < 40 else str(value)
