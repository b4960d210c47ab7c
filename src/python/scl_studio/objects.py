"""The shared objects on a target."""

from typing import Dict, Union

from .forms import to_json
from .session import Session
from .shapes import Record, record, records, whole
from .values import Reference, Struct

Name = Union[str, bytes, Reference, Struct]


def _text(name: Name) -> str:
    if isinstance(name, Reference):
        return name.name
    return str(getattr(name, "_scl_place", [name])[0])


class Objects:
    def __init__(self, session: Session) -> None:
        self._session = session

    @property
    def last(self) -> Dict[str, Reference]:
        """By field, those of the last call that outlast it."""
        return {field: Reference(str(record(place)["@"]))
                for field, place in self._session.last_objects.items()}

    def create(self, name: str, type: str, value: object = None) -> Reference:
        """Of zeros, or of `value`. `type` is as in `Tray` or `uint8_t[64]`."""
        params: Record = {"name": name, "type": type}
        if value is not None:
            params["value"] = to_json(
                value, name, self._session.label_of, False)
        self._session.request("objects.create", params)
        return Reference(name)

    def read(self, name: Name) -> object:
        session = self._session
        value = session.request("objects.read", {"name": _text(name)})
        listed = self._listed()[_text(name).lstrip("@")]
        element = whole(listed["element"])
        if "count" in listed:
            return session.forms.run(value, element)
        return session.forms.from_json(value, element)

    def write(self, name: Name, value: object) -> None:
        """Changes the members, or the first elements, that `value` has."""
        given = to_json(value, _text(name), self._session.label_of, False)
        self._session.request(
            "objects.write", {"name": _text(name), "value": given})

    def release(self, name: Name) -> None:
        self._session.request("objects.release", {"name": _text(name)})

    def release_all(self) -> None:
        self._session.request("objects.releaseAll", {})

    def list(self) -> Dict[str, str]:
        """The type of each that this host has made or met, by its name."""
        return {name: str(each["type"])
                for name, each in self._listed().items()}

    def _listed(self) -> Dict[str, Record]:
        found = records(self._session.request("objects.list", {}))
        return {str(each["name"]): each for each in found}
