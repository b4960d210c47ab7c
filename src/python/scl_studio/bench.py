"""The boards of a pytest run, and their upkeep from test to test."""

import dataclasses
import re
from types import SimpleNamespace
from typing import Callable, Dict, Iterator, List, Optional, Sequence, Tuple

from .api import Target
from .connection import default_device
from .errors import CallError, Error
from .streams import Stream

ONLY = "target"
MOST_EVENTS = 50
__tracebackhide__ = True


@dataclasses.dataclass
class Board:
    """What the hook `pytest_scl_reset` is given. It may change `device`."""

    name: str
    database: str
    device: str


def _by_name(given: Sequence[str]) -> Dict[str, str]:
    found = (re.fullmatch(r"(?:(\w+)=)?(.*)", each, re.S) for each in given)
    return {each[1] or ONLY: each[2] for each in found if each}


def boards_of(databases: Sequence[str], devices: Sequence[str]) -> List[Board]:
    """Each is `VALUE` or `NAME=VALUE`. A database with no name is for all."""
    database, device = _by_name(databases), _by_name(devices)
    if database and not device:
        device[ONLY] = default_device()
    for name in device:
        if name not in database and ONLY not in database:
            raise Error(f"The board {name!r} has no --scl-database.")
    for name in database:
        if name not in device and name != ONLY:
            raise Error(f"The board {name!r} has no --scl-device.")
    return [Board(name, database.get(name) or database[ONLY], each)
            for name, each in device.items()]


class Boards:
    """The targets by name, as items or attributes. Each connects when used."""

    def __init__(self, boards: Sequence[Board], timeout: Optional[float],
                 traces: bool, hook: Callable[[Board, str], object]) -> None:
        self._boards = {board.name: board for board in boards}
        self._timeout, self._traces, self._hook = timeout, traces, hook
        self._targets: Dict[str, Target] = {}
        self._due = dict.fromkeys(self._boards, "start")
        self._in_use: Dict[str, Optional[Stream[SimpleNamespace]]] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._boards)

    def __getattr__(self, name: str) -> Target:
        if name.startswith("_"):
            raise AttributeError(name)
        return self[name]

    def __getitem__(self, name: str) -> Target:
        if name not in self._boards:
            known = ", ".join(self._boards) or "none"
            raise Error(f"There is no board {name!r}: there are {known}. Give "
                        "--scl-database=FILE and --scl-device=[NAME=]DEVICE.")
        if name not in self._in_use:
            target = self._targets.get(name)
            if target and not _is_sound(target):
                self._due[name] = "crash"
            if name in self._due:
                self.reset(name, self._due[name])
            else:
                self._use(name)
        return self._targets[name]

    def reset(self, name: str = ONLY, reason: str = "asked") -> Target:
        """Runs the hook, and connects again. The target stays the same one."""
        board, target = self._boards[name], self._targets.get(name)
        self._due[name] = reason
        if target:
            target.close()
        self._hook(board, reason)
        if target:
            target.reconnect(board.device)
        else:
            target = Target(board.database, board.device, self._timeout)
        self._targets[name] = target
        del self._due[name]
        self._use(name)
        return target

    def _use(self, name: str) -> None:
        self._in_use[name] = None
        if self._traces:
            try:
                self._in_use[name] = self._targets[name].trace(MOST_EVENTS)
            except CallError as error:
                if error.code != "UNKNOWN":
                    raise

    def _first(self) -> Target:
        return self[ONLY if ONLY in self._boards else next(iter(self), ONLY)]

    def _reset_all_next(self, reason: str) -> None:
        for name in self._boards:
            self._due.setdefault(name, reason)

    def _check_handlers(self) -> None:
        for name in self._in_use:
            target = self._targets[name]
            errors = list(target.handler_errors)
            target.handler_errors.clear()
            if errors:
                raise errors[0]

    def _sections(self) -> Iterator[Tuple[str, str]]:
        for name, trace in self._in_use.items():
            target = self._targets[name]
            if trace is not None and not target._scl_session.has_crashed:
                trace.release()
            yield f"last calls of {name}", "\n".join(target.history)
            yield f"trace of {name}", "\n".join(map(_event_line, trace or ()))
            yield f"console of {name}", target.console

    def _end_test(self) -> None:
        for name in self._in_use:
            session = self._targets[name]._scl_session
            try:
                if session.has_crashed:
                    session.child.close()
                session.undo()
            except Error:
                session.has_crashed = True
            session.history.clear()
            session.console.clear()
            session.handler_errors.clear()
        self._in_use.clear()

    def _close(self) -> None:
        for target in self._targets.values():
            target.close()


def _is_sound(target: Target) -> bool:
    session = target._scl_session
    try:
        # This brings the news of a link that was lost between tests.
        session.request("state", {})
    except Error:
        return False
    return not session.has_crashed


def _event_line(event: SimpleNamespace) -> str:
    fields = dict(vars(event))
    time, kind, depth = (fields.pop(key) for key in ("time", "kind", "depth"))
    name = fields.pop("name", "")
    for key in ("context", "sequence"):
        fields.pop(key, None)
    rest = " ".join(f"{key}={value!r}" for key, value in fields.items()
                    if value != {})
    return f"{time:12.6f} {'  ' * depth}{kind} {name} {rest[:300]}"
