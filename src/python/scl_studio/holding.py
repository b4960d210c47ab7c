"""What lasts until its `with` ends, or until it is released."""

from typing import TypeVar

from .shapes import Record
from .session import Session

Self = TypeVar("Self", bound="Holding")
__tracebackhide__ = True


class Holding:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._label = session.new_label()

    def _take(self, method: str, params: Record) -> None:
        session = self._session
        session.child.listen()
        try:
            session.request(method, {**params, "label": self._label})
        except BaseException:
            self._forget()
            raise
        session.held[self._label] = self

    def _is_held(self) -> bool:
        session = self._session
        return self._label in session.held and not session.child.ended

    def _forget(self) -> None:
        self._session.held.pop(self._label, None)
        self._session.handlers.pop(self._label, None)
        self._session.listeners.pop(self._label, None)

    def release(self) -> None:
        try:
            if self._is_held():
                self._session.request("release", {"label": self._label})
        finally:
            self._forget()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, raised: object, *_: object) -> None:
        self.release()
        if raised is None:
            self._session.raise_unseen()
