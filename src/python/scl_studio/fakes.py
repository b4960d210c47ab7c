"""Answering the target's calls: by a function, or by rules."""

import dataclasses
from typing import List, Mapping, Optional, Sequence, cast

from .errors import Error
from .forms import to_json
from .holding import Holding
from .interfaces import Interface
from .session import Handler, Pass, Session, serving
from .shapes import Record, items, record, whole

PASS = Pass()
"""As an answer, it leaves the call to the target's own function."""


def original() -> object:
    """In a fake, runs the target's own function and gives its result."""
    if serving.call is None:
        raise Error("original() is for a fake, while it answers a call.")
    session, interface, call = serving.call
    result = session.request("original", {"call": call})
    return session.forms.from_json(result, interface.returns)


class Fake(Holding):
    """`calls` has the arguments of each call, by C's names."""

    def __init__(self, session: Session, name: str, answer: object) -> None:
        super().__init__(session)
        self.calls: List[Record] = []
        handler = cast(
            Handler, answer if callable(answer) else lambda *_: answer)
        session.handlers[self._label] = (handler, self.calls)
        self._take("fake", {"name": name})


@dataclasses.dataclass(frozen=True)
class Rule:
    """One standing answer. With no answer of any kind, the original runs."""

    when: Optional[Mapping[str, object]] = None
    nth: Optional[int] = None
    limit: Optional[int] = None
    delay: float = 0
    """In seconds."""
    answer: object = PASS
    sequence: Optional[Sequence[object]] = None
    change: Optional[Mapping[str, object]] = None
    """Of the original's result: `to`, or `times` and `plus`."""


def _rule_json(rule: Rule, interface: Interface, session: Session) -> Record:
    def answer(given: object) -> Record:
        if isinstance(given, Pass):
            return {"pass": True}
        return interface.answer(given, session.label_of)

    parts = {
        "when": rule.when and interface.command((), rule.when,
                                                session.label_of),
        "nth": rule.nth,
        "limit": rule.limit,
        "delay": 1000 * rule.delay,
        "answer": None if rule.answer is PASS else answer(rule.answer),
        "sequence": rule.sequence and [*map(answer, rule.sequence)],
        "change": to_json(rule.change, "change", session.label_of),
    }
    return {name: part for name, part in parts.items() if part is not None}


class Standing(Holding):
    def __init__(self, session: Session, name: str,
                 rules: Sequence[Rule]) -> None:
        super().__init__(session)
        interface = session.interface(name)
        self._counts: Record = {"uses": [0] * len(rules), "calls": 0}
        self._take("stand", {"name": name, "rules": [
            _rule_json(rule, interface, session) for rule in rules]})

    def _count(self) -> Record:
        if self._is_held():
            self._counts = record(
                self._session.request("uses", {"label": self._label}))
        return self._counts

    @property
    def uses(self) -> List[int]:
        """How often each rule has been used."""
        return [*map(whole, items(self._count()["uses"]))]

    @property
    def calls(self) -> int:
        return whole(self._count()["calls"])

    def release(self) -> None:
        self._count()
        super().release()
