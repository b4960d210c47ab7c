"""A value that came from a lasting object goes back as that very object."""

import re
from typing import Dict, Optional, Sequence, Tuple, cast

from .errors import Refusal
from .shapes import Record, record
from .values import Struct

PLAIN = (bytes, str, list, int, float)
_CLASSES: Dict[type, type] = {
    each: type(each.__name__, (each,), {}) for each in PLAIN}


def _state(value: object) -> str:
    return repr(value) if isinstance(value, (Struct, list)) else ""


def _marked(value: object, steps: Sequence[str], name: str) -> object:
    if not steps:
        if type(value) in _CLASSES:
            value = _CLASSES[type(value)](value)
        elif not isinstance(value, Struct):
            return value
        object.__setattr__(value, "_scl_place", (name, _state(value)))
    elif isinstance(value, list) and steps[0].isdigit():
        index = int(steps[0])
        if index < len(value):
            value[index] = _marked(value[index], steps[1:], name)
    elif isinstance(value, Struct):
        members, key = vars(value), value._scl_names.get(steps[0])
        if key in members:
            members[key] = _marked(members[key], steps[1:], name)
    return value


def mark(values: Record, objects: Record) -> None:
    """`objects` has the names by field, as in `config.stages[1]`."""
    for field, place in objects.items():
        first, *steps = re.findall(r"[^.[\]]+", field)
        if first in values:
            name = str(record(place)["@"])
            values[first] = _marked(values[first], steps, name)


def place_of(value: object, field: str) -> Optional[str]:
    place = getattr(value, "_scl_place", None)
    if place is None:
        return None
    name, state = cast(Tuple[str, str], place)
    if state != _state(value):
        raise Refusal(f"'{field}' stands for the target's object {name!r}, "
                      "and has been changed here. Change that with "
                      "objects.write().", field)
    return name
