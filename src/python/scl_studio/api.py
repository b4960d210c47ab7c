"""A target with its own names. An IM's zip has a stub of this, for its API."""

import difflib
import functools
from typing import Callable, Collection, Iterable, Mapping, Optional

from .connection import Connection, Path
from .names import OF_TARGET, spellings
from .session import Session
from .shapes import records


def _names(names: Iterable[str],
           taken: Collection[str] = ()) -> Mapping[str, str]:
    """C's names, by Python's."""
    return {ours: name for name, ours in spellings(names, taken).items()}


def _find(names: Mapping[str, str], name: str, what: str) -> str:
    if name in names:
        return names[name]
    near = difflib.get_close_matches(name, names, 1)
    hint = f" The nearest is {near[0]!r}." if near else ""
    raise AttributeError(f"The database has no {what} {name!r}.{hint}")


class Types:
    """The classes of the structs, unions and enums."""

    def __init__(self, session: Session) -> None:
        self._scl_forms = session.forms
        self._scl_names = _names(session.forms.named)

    def __getattr__(self, name: str) -> type:
        forms = self._scl_forms
        found = _find(self._scl_names, name, "type")
        return forms.class_of(forms.named[found])

    def __dir__(self) -> Iterable[str]:
        return list(self._scl_names)


class Constants:
    """The enumerators, and the macros that are whole numbers."""

    def __init__(self, session: Session) -> None:
        listed = records(session.description["constants"])
        self._scl_values = {str(each["name"]): int(str(each["value"]))
                            for each in listed}
        self._scl_names = _names(self._scl_values)

    def __getattr__(self, name: str) -> int:
        return self._scl_values[_find(self._scl_names, name, "constant")]

    def __dir__(self) -> Iterable[str]:
        return list(self._scl_names)


class Target(Connection):
    """Each of its functions and messages is a method."""

    def _scl_connect(self) -> Session:
        session = super()._scl_connect()
        self._scl_names = _names(
            (name for name, each in session.interfaces.items()
             if each.kind in ("function", "message")), OF_TARGET)
        self.types = Types(session)
        self.constants = Constants(session)
        return session

    def __getattr__(self, name: str) -> Callable[..., object]:
        names = vars(self).get("_scl_names", {})
        method = functools.partial(self.call, _find(names, name, "function"))
        vars(self)[name] = method
        return method

    def __dir__(self) -> Iterable[str]:
        return [*OF_TARGET, *self._scl_names]


def connect(database: Path, device: Optional[str] = None,
            timeout: Optional[float] = None) -> Target:
    """`device` is `TCP:host:port` or `SERIAL:path:baud`."""
    return Target(database, device, timeout)
