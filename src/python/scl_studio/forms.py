"""Between Python's values and the JSON of `scl`, by its description."""

import dataclasses
import math
from typing import (Callable, Dict, Iterable, Mapping, Optional, Sequence,
                    Type, cast)

from .errors import Refusal
from .lasting import place_of
from .names import OF_ENUM, spellings
from .shapes import Record, items, record, records, whole
from .values import (Enum, Flags, Handle, Pointer, Reference, Struct,
                     joined, members_of)

EXACT = 2 ** 53
Labeller = Callable[[Callable[..., object]], str]


def to_json(value: object, field: str, label_of: Labeller,
            is_shared: bool = True) -> object:
    """It needs no type: `scl` refuses what does not fit, by its field."""
    place = is_shared and place_of(value, field)
    if place:
        return {"@": place}
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, int):
        if isinstance(value, Flags):
            return value.text
        return int(value) if -EXACT < value < EXACT else str(int(value))
    if isinstance(value, float):
        if math.isfinite(value):
            return "-0" if repr(value) == "-0.0" else value
        return str(value).replace("inf", "Infinity").replace("nan", "NaN")
    if isinstance(value, (bytes, bytearray, memoryview)):
        return {"hex": value.hex()}
    if isinstance(value, Reference):
        return {"@": value.name}
    if isinstance(value, Pointer):
        return {"*": to_json(value.value, field, label_of)}
    if isinstance(value, Struct):
        value = members_of(value)
    elif dataclasses.is_dataclass(value):
        value = {each.name: getattr(value, each.name)
                 for each in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {name: to_json(each, f"{field}.{name}", label_of)
                for name, each in value.items()}
    if isinstance(value, Sequence):
        return [to_json(each, f"{field}[{index}]", label_of)
                for index, each in enumerate(value)]
    if callable(value):
        return {"$handler": label_of(value)}
    if hasattr(value, "tolist"):
        return to_json(value.tolist(), field, label_of)
    raise Refusal(f"'{field}' cannot be a {type(value).__name__}.", field)


class Forms:
    def __init__(self, description: Record) -> None:
        self._types = records(description["types"])
        self._classes: Dict[object, type] = {}
        self.named: Dict[str, int] = {}
        for index, form in enumerate(self._types):
            if "name" in form and form["kind"] != "callback":
                self.named.setdefault(str(form["name"]), index)

    def is_shared(self, index: Optional[int]) -> bool:
        return index is not None and "shared" in self._types[index]

    def class_of(self, index: int) -> type:
        form = self._types[index]
        key = (form["kind"], form.get("name", index))
        if key not in self._classes:
            name = str(form.get("name", form["kind"]))
            self._classes[key] = (
                _enum(name, records(form["values"])) if "values" in form else
                _struct(name, records(form["members"])))
        return self._classes[key]

    def from_json(self, value: object, index: Optional[int]) -> object:
        if value is None or index is None:
            return None
        form = self._types[index]
        kind = form["kind"]
        if kind == "integer":
            return self._integer(value, index) if "values" in form else int(
                cast(str, value))
        if isinstance(value, dict) and "@" in value:
            return Reference(value["@"], self.from_json(
                value.get("$value"), index))
        if kind == "float":
            return float(cast(str, value))
        if kind in ("address", "callback"):
            return None if value == "NULL" else Handle(value)
        if kind == "pointer" and isinstance(value, dict) and "*" in value:
            return Pointer(self.from_json(value["*"], whole(form["element"])))
        # So a call shows an OUT pointer, which has no contents yet.
        if value == "OUT" and kind != "string" and not self._names(index):
            return Handle(value)
        if kind == "pointer":
            return self.from_json(value, whole(form["element"]))
        if kind == "list":
            return self.run(value, whole(form["element"]))
        if kind in ("struct", "union"):
            return self._record(record(value), index)
        return _plain(value)

    def run(self, value: object, element: int) -> object:
        if not isinstance(value, list):
            return _plain(value)
        return [self.from_json(each, element) for each in items(value)]

    def _names(self, index: int) -> Dict[str, int]:
        """The constants of an integer, or of the one that it points at."""
        form = self._types[index]
        if form["kind"] == "pointer":
            form = self._types[whole(form["element"])]
        if "numbers" not in form:
            form["numbers"] = {each["name"]: int(str(each["value"]))
                               for each in records(form.get("values", []))}
        return cast(Dict[str, int], form["numbers"])

    def _integer(self, value: object, index: int) -> int:
        number = self._names(index).get(str(value))
        if number is None:
            # So that what the target gave can go back to it.
            return joined(int(cast(str, value)), int(cast(str, value)))
        return cast(Type[Enum], self.class_of(index))(number)

    def _record(self, given: Record, index: int) -> Struct:
        struct = cast(Type[Struct], self.class_of(index))()
        types = {each["name"]: whole(each["type"])
                 for each in records(self._types[index]["members"])}
        for name, value in given.items():
            vars(struct)[struct._scl_names.get(name, name)] = (
                self.from_json(value, types[name]) if name in types else
                _plain(value))
        return struct


def _plain(value: object) -> object:
    is_bytes = isinstance(value, dict) and "hex" in value
    return bytes.fromhex(str(record(value)["hex"])) if is_bytes else value


def _enum(name: str, values: Sequence[Record]) -> type:
    names = spellings((str(each["name"]) for each in values), OF_ENUM)
    make = cast(Callable[[str, Mapping[str, int]], type], Enum)
    numbers = {str(each["name"]): int(str(each["value"])) for each in values}
    made = make(name, {names[key]: each for key, each in numbers.items()})
    setattr(made, "_scl_numbers", numbers)
    return made


def _struct(name: str, members: Iterable[Record]) -> type:
    names = spellings(str(each["name"]) for each in members)
    return type(name, (Struct,), {"_scl_names": names})
