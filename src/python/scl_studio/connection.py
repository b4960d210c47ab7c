"""All that a target has besides its own functions."""

import functools
import os
from types import SimpleNamespace
from typing import (Callable, List, Mapping, Optional, Sequence, Tuple,
                    TypeVar, Union)

from .errors import Error, HandlerError
from .fakes import Fake, Rule, Standing
from .forms import to_json
from .objects import Objects
from .session import Session
from .shapes import Record, record, records
from .streams import Stream, Watch, event_of, form_of

Self = TypeVar("Self", bound="Connection")
Path = Union[str, "os.PathLike[str]"]
LONGEST_LINE = 400
# pytest shows a failure at the user's own line.
__tracebackhide__ = True


def default_device() -> str:
    return os.environ.get("STRIDE_DEVICE", "TCP:127.0.0.1:8000")


class Connection:
    def __init__(self, database: Path, device: Optional[str] = None,
                 timeout: Optional[float] = None) -> None:
        """Connects. `timeout` is the silence that fails a call, in seconds."""
        self._scl_device = device or default_device()
        self._scl_options = [f"--database={os.fspath(database)}"]
        if timeout is not None:
            self._scl_options.append(f"--timeout={round(1000 * timeout)}")
        self._scl_session = self._scl_connect()

    def _scl_connect(self) -> Session:
        session = Session([*self._scl_options, f"--device={self._scl_device}"])
        try:
            session.request("connect", {})
        except BaseException:
            session.child.close()
            raise
        return session

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """The target's own functions take their calls again."""
        try:
            self._scl_session.undo()
        except Error:
            pass  # They lapse with the session.
        finally:
            self._scl_session.child.close()

    def reconnect(self, device: Optional[str] = None) -> None:
        """Starts afresh, with no fake, and with the database as it is now."""
        old = self._scl_session
        self.close()
        self._scl_device = device or self._scl_device
        new = self._scl_session = self._scl_connect()
        new.history.extend(old.history)
        new.console.extendleft(reversed(old.console))
        new.handler_errors.extend(old.handler_errors)

    def call(self, name: str, /, *args: object, **named: object) -> object:
        """Calls a function, or sends a message, by its name in C."""
        session = self._scl_session
        interface = session.interface(name)
        given = interface.command(args, named, session.label_of)
        try:
            reply = session.request("call", {"name": name, "args": given})
        except Error as error:
            session.history.append((name, given, error))
            raise
        result = interface.result(record(reply))
        session.last_objects = record(record(reply).get("objects", {}))
        session.history.append((name, given, result))
        return result

    def __getitem__(self, name: str) -> Callable[..., object]:
        self._scl_session.interface(name)
        return functools.partial(self.call, name)

    def exchange(self, name: str,
                 command: object = None) -> Tuple[str, object]:
        """Sends a command, and gives its first response and that's name."""
        session = self._scl_session
        params: Record = {"name": name}
        if command is not None:
            params["payload"] = to_json(command, "command", session.label_of)
        reply = record(session.request("exchange", params))
        answer = str(reply["name"])
        return answer, self._scl_payload(answer, reply["response"])

    def _scl_payload(self, name: str, payload: object) -> object:
        session = self._scl_session
        form = session.interfaces[name].types.get("response")
        return session.forms.from_json(payload, form)

    def fetch(self, name: str, parameter: str) -> object:
        """What a RETAINED parameter of the function's last call holds now."""
        session = self._scl_session
        value = session.request("fetch", {"name": name, "field": parameter})
        return session.interfaces[name].values({parameter: value})[parameter]

    def fake(self, name: str, answer: object = None) -> Fake:
        """Answers a function or a message, by a callable or with a value."""
        return Fake(self._scl_session, name, answer)

    def forget_callbacks(self) -> None:
        """Frees the slots of all callbacks. The target must keep none."""
        self._scl_session.forget_callbacks()

    def stand(self, name: str, *rules: Rule) -> Standing:
        """The first rule that fits a call answers it, or else the original."""
        return Standing(self._scl_session, name, rules)

    def subscribe(self, name: str) -> Stream[object]:
        """The payloads of a broadcast or a one-way response."""
        return Stream(self._scl_session, "subscribe", {"name": name},
                      lambda params: self._scl_payload(name,
                                                       params["payload"]))

    def trace(self, most: int = 1_000_000) -> Stream[SimpleNamespace]:
        """The events. All have come once it is released."""
        session = self._scl_session
        return Stream(session, "trace", {},
                      functools.partial(event_of, session), most)

    def get(self, path: str) -> object:
        """A variable, or a part of one such as `loop.gains[2]`."""
        session = self._scl_session
        value = session.request("get", {"path": path})
        return session.forms.from_json(value, form_of(session, path))

    def set(self, path: str, value: object) -> None:
        session = self._scl_session
        given = to_json(value, path, session.label_of, False)
        session.request("set", {"path": path, "value": given})

    def watch(self, *paths: str, period: float = 0.1) -> Watch:
        """Samples of these paths, each taken at one moment."""
        return Watch(self._scl_session, paths, period)

    def run_unit(self, name: str, *args: object,
                 parameters: Optional[Mapping[str, str]] = None
                 ) -> SimpleNamespace:
        """Gives `tests`, `remarks`, and `error` if it did not end."""
        session = self._scl_session
        result = record(session.request("runUnit", {
            "name": name, "parameters": dict(parameters or {}),
            "arguments": session.interface(name).command(
                args, {}, session.label_of)}))
        error = record(result["error"])["text"] if "error" in result else None
        session.has_crashed = session.has_crashed or error is not None
        tests = _namespaces(result["tests"])
        for test in tests:
            test.remarks = _namespaces(test.remarks)
        return SimpleNamespace(
            error=error, remarks=_namespaces(result["remarks"]), tests=tests)

    @property
    def objects(self) -> Objects:
        return Objects(self._scl_session)

    @property
    def console(self) -> str:
        """What the firmware has lately printed on the same line."""
        session = self._scl_session
        if not session.child.ended:
            session.request("state", {})
        return "".join(session.console)

    @property
    def history(self) -> List[str]:
        """The last calls, a line for each."""
        return [_line(*call) for call in list(self._scl_session.history)]

    @property
    def handler_errors(self) -> List[HandlerError]:
        """Under pytest, any that is left here fails the test."""
        return self._scl_session.handler_errors


def _namespaces(listed: object) -> Sequence[SimpleNamespace]:
    return [SimpleNamespace(**each) for each in records(listed)]


def _line(name: str, given: Record, outcome: object) -> str:
    shown = ", ".join(f"{key}={value!r}" for key, value in given.items())
    ending = (f"failed: {outcome}" if isinstance(outcome, Error) else
              f"-> {outcome!r}")
    return f"{name}({shown[:LONGEST_LINE]}) {ending[:LONGEST_LINE]}"
