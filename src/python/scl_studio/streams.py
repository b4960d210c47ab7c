"""What the target sends of its own accord, gathered as it comes."""

import collections
from types import SimpleNamespace
from typing import (Callable, Deque, Dict, Generic, Iterator, List, Optional,
                    Sequence, TypeVar)

from .errors import ToolError
from .holding import Holding
from .session import Session
from .shapes import Record, record, whole

Item = TypeVar("Item")
MOST_ITEMS = 1_000_000


class Stream(Holding, Generic[Item]):
    """A list that grows. Past `most` items, the oldest go."""

    def __init__(self, session: Session, method: str, params: Record,
                 convert: Callable[[Record], Item],
                 most: int = MOST_ITEMS) -> None:
        super().__init__(session)
        self._items: Deque[Item] = collections.deque(maxlen=most)
        self._convert = convert
        session.listeners[self._label] = self._receive
        self._take(method, params)

    def _receive(self, method: str, params: Record) -> None:
        with self._session.child.changed:
            self._items.append(self._convert(params))

    def wait(self, count: int = 1, timeout: float = 10) -> List[Item]:
        """Gives the first `count`, once they have come."""
        child = self._session.child
        with child.changed:
            child.changed.wait_for(
                lambda: len(self) >= count or child.ended, timeout)
            if len(self) >= count:
                return list(self._items)[:count]
        if child.ended:
            raise ToolError(child.ended)
        raise TimeoutError(f"{len(self)} of {count} came in {timeout} s.")

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[Item]:
        with self._session.child.changed:
            return iter(list(self._items))

    def __getitem__(self, index: int) -> Item:
        return self._items[index]


def event_of(session: Session, params: Record) -> SimpleNamespace:
    """As `scl trace` has it, with `value` for `return`, and in seconds."""
    event = dict(record(params["event"]))
    interface = session.interfaces.get(str(event.get("name")))
    for key in ("time", "duration"):
        if key in event:
            event[key] = whole(event[key]) / 1e6
    if interface and "sequence" in event:
        for key in ("arguments", "out"):
            if key in event:
                event[key] = interface.values(record(event[key]))
        if "return" in event:
            event["value"] = session.forms.from_json(
                event.pop("return"), interface.returns)
    return SimpleNamespace(**event)


def form_of(session: Session, path: str) -> int:
    described = session.request("describeVariable", {"path": path})
    return whole(record(described)["form"])


class Watch(Stream[SimpleNamespace]):
    """Each sample has `time` in seconds, `values` by path, and `lost`."""

    def __init__(self, session: Session, paths: Sequence[str],
                 period: float) -> None:
        self._forms: Dict[str, Optional[int]] = {
            path: form_of(session, path) for path in paths}
        self.lost = 0
        self.notices: List[str] = []
        params = {"paths": list(paths), "period": 1000 * period}
        super().__init__(session, "watch", params, self._sample)

    def _receive(self, method: str, params: Record) -> None:
        if method == "sample":
            super()._receive(method, params)
        else:
            self.notices.append(str(params["message"]))
            self._session.warnings.append(self.notices[-1])

    def _sample(self, params: Record) -> SimpleNamespace:
        sample, forms = record(params["sample"]), self._session.forms
        lost = whole(sample.get("lost", 0))
        self.lost += lost
        values = {path: forms.from_json(value, self._forms[path])
                  for path, value in record(sample["values"]).items()}
        return SimpleNamespace(time=whole(sample["time"]) / 1e6,
                               values=values, lost=lost)
