"""C's values in Python."""

import enum
from typing import ClassVar, Dict, Generic, Mapping, Optional, TypeVar

from .names import OF_RESULT, spellings

Value = TypeVar("Value", covariant=True)


class Flags(int):
    """Enumerators joined by `|`, which an enum takes only by their names."""

    text: str

    def __or__(self, other: int) -> int:
        return joined(self, other)


class Enum(enum.IntEnum):
    """It equals its number, and each name that C has for that."""

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            return other == self.name or int(self) == getattr(
                type(self), "_scl_numbers", {}).get(other)
        return other == int(self)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return int.__hash__(self)

    def __or__(self, other: int) -> int:
        return joined(self, other)


def joined(first: int, second: int) -> Flags:
    flags = Flags(int(first) | int(second))
    flags.text = f"{int(first)} | {int(second)}"
    return flags


class Handle(str):
    """An address or a function on the target, to pass back to it."""

    def __int__(self) -> int:
        return int(str(self), 0)


class Struct:
    """A struct or a union. Members are attributes, or items by C's names."""

    __slots__ = ("__dict__", "_scl_place")
    _scl_names: ClassVar[Mapping[str, str]] = {}

    def __init__(self, /, **members: object) -> None:
        for name, value in members.items():
            setattr(self, name, value)

    def __setattr__(self, name: str, value: object) -> None:
        if self._scl_names and name not in self._scl_names.values():
            raise AttributeError(
                f"{type(self).__name__} has no member {name!r}.")
        self.__dict__[name] = value

    def __getitem__(self, name: str) -> object:
        return members_of(self)[name]

    def __eq__(self, other: object) -> bool:
        theirs = members_of(other) if isinstance(other, Struct) else other
        return members_of(self) == theirs

    def __repr__(self) -> str:
        parts = (f"{name}={value!r}" for name, value in vars(self).items())
        return f"{type(self).__name__}({', '.join(parts)})"


def members_of(struct: Struct) -> Dict[str, object]:
    """By C's names."""
    names = {ours: name for name, ours in struct._scl_names.items()}
    return {names.get(ours, ours): value
            for ours, value in vars(struct).items()}


class Pointer:
    """A pointer to `value`. Only one to NULL needs it: `Pointer(None)`."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pointer) and self.value == other.value

    def __repr__(self) -> str:
        return f"Pointer({self.value!r})"


class Reference:
    """A shared object or a place in one, with what lay there if that came."""

    def __init__(self, name: str, value: object = None) -> None:
        self.name, self.value = name, value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Reference) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"Reference({self.name!r}, {self.value!r})"


class Result(Generic[Value]):
    """What a function with outputs gives, and what its fake may give."""

    def __init__(self, value: Optional[Value] = None, /,
                 **outputs: object) -> None:
        self._scl_outputs = outputs
        self.objects: Dict[str, Reference] = {}
        names = spellings(outputs, OF_RESULT)
        vars(self).update({names[name]: outputs[name] for name in outputs})
        vars(self)["value"] = value

    value: Value

    def __getitem__(self, name: str) -> object:
        return self._scl_outputs[name]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return (self.value, self._scl_outputs) == (
            other.value, other._scl_outputs)

    def __bool__(self) -> bool:
        raise TypeError("It has outputs: the function's result is .value.")

    def __repr__(self) -> str:
        parts = [f"{name}={each!r}" for name, each in
                 self._scl_outputs.items()]
        return f"Result({', '.join([repr(self.value), *parts])})"
