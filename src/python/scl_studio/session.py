"""One run of `scl rpc`: what has been taken, and what has happened."""

import collections
import itertools
import threading
import warnings
from types import FunctionType
from typing import (Callable, Deque, Dict, List, Optional, Protocol, Sequence,
                    Tuple)

from .child import Child
from .errors import (CallError, Error, HandlerError, Refusal, TargetWarning,
                     ToolError)
from .forms import Forms
from .interfaces import Interface
from .lasting import mark
from .shapes import Record, record, records

MOST_CALLS = 50
MOST_PIECES = 2000
# After these the target may be stuck, or have lost its state.
CRASHES = ("TIMEOUT", "LINK", "NO_LINK", "NO_SESSION")
SLOTS_ADVICE = ("Pass the same function again, or call forget_callbacks() "
                "once the target keeps none.")

Handler = Callable[..., object]
__tracebackhide__ = True


class Held(Protocol):
    def release(self) -> None: ...


class Pass:
    """The type of `PASS`."""


class Serving(threading.local):
    """The call from the target that this thread is answering."""

    call: Optional[Tuple["Session", Interface, object]] = None


serving = Serving()


def _is_same(first: Handler, second: Handler) -> bool:
    """A lambda in a loop is a new object each time, but acts the same."""
    def parts(function: FunctionType) -> List[int]:
        return [*map(id, (function.__code__, function.__globals__,
                          *(function.__closure__ or ()),
                          *(function.__defaults__ or ()),
                          *(function.__kwdefaults__ or {}).values()))]

    if isinstance(first, FunctionType) and isinstance(second, FunctionType):
        return parts(first) == parts(second)
    return first == second


class Session:
    def __init__(self, options: Sequence[str]) -> None:
        self.history: Deque[Tuple[str, Record, object]] = collections.deque(
            maxlen=MOST_CALLS)
        self.console: Deque[str] = collections.deque(maxlen=MOST_PIECES)
        self.handler_errors: List[HandlerError] = []
        self.has_crashed = False
        self.last_objects: Record = {}
        self.held: Dict[str, Held] = {}
        self.listeners: Dict[str, Callable[[str, Record], None]] = {}
        self.handlers: Dict[str, Tuple[Handler, Optional[List[Record]]]] = {}
        self._callbacks: List[str] = []
        self._labels = itertools.count(1)
        self.warnings: List[str] = []
        self._raised: List[HandlerError] = []
        self.child = Child(options, self._notice, self._handle)
        try:
            self.description = record(self.request("describe", {}))
        except Error:
            self.child.close()
            raise
        self.forms = Forms(self.description)
        self.interfaces = {str(each["name"]): Interface(each, self.forms)
                           for each in records(self.description["interfaces"])}

    def request(self, method: str, params: Record) -> object:
        earlier = len(self._raised)
        try:
            result = self.child.request(method, params)
        except (CallError, ToolError) as error:
            code = error.code if isinstance(error, CallError) else "LINK"
            self.has_crashed = self.has_crashed or code in CRASHES
            if code == "NESTED" and len(self._raised) > earlier:
                failure = self._raised[earlier]
                del self._raised[earlier:]
                raise failure from failure.__cause__
            if code == "SLOTS":
                raise CallError(f"{error}. {SLOTS_ADVICE}", code) from None
            raise error.with_traceback(None)
        except Refusal as error:
            raise error.with_traceback(None)
        while self.warnings:
            warnings.warn(self.warnings.pop(0), TargetWarning, stacklevel=4)
        return result

    def interface(self, name: str) -> Interface:
        if name not in self.interfaces:
            self.request("check", {"name": name})
        return self.interfaces[name]

    def new_label(self) -> str:
        return str(next(self._labels))

    def label_of(self, callback: Handler) -> str:
        """Each distinct callback takes one of the target's few slots."""
        for label in self._callbacks:
            if _is_same(self.handlers[label][0], callback):
                return label
        label = self.new_label()
        self._callbacks.append(label)
        self.handlers[label] = (callback, None)
        self.child.listen()
        return label

    def undo(self) -> None:
        """Gives back all that was taken, and the callbacks' slots."""
        for held in list(self.held.values()):
            held.release()
        self.forget_callbacks()
        self._raised.clear()

    def forget_callbacks(self) -> None:
        if self._callbacks and not self.child.ended:
            self.request("forgetCallbacks", {})
        for label in self._callbacks:
            del self.handlers[label]
        self._callbacks.clear()

    def raise_unseen(self) -> None:
        """What a handler raised, if no call has failed by it."""
        if self._raised:
            first = self._raised[0]
            self._raised.clear()
            raise first

    def _fail(self, error: HandlerError) -> HandlerError:
        self.handler_errors.append(error)
        self._raised.append(error)
        return error

    def _notice(self, method: str, params: Record) -> None:
        if "label" in params:
            listener = self.listeners.get(str(params["label"]))
            if listener:
                listener(method, params)
        elif method == "console":
            self.console.append(str(params["text"]))
        elif method == "warning":
            self.warnings.append(f"{params['name']}: {params['message']}")
        elif method == "state" and params["status"] == "lost":
            self.has_crashed = True
        elif method == "unanswered" and not params["byClient"]:
            self._fail(HandlerError(
                f"{params['name']} was not answered: {params['message']}"))

    def _handle(self, params: Record) -> object:
        interface = self.interfaces[str(params["name"])]
        outer = serving.call
        serving.call = (self, interface, params["call"])
        try:
            handler, calls = self.handlers[str(params["label"])]
            values = interface.values(record(params["args"]))
            mark(values, record(params["objects"]))
            if calls is not None:
                calls.append(values)
            given = handler(*interface.arguments_for(handler, values))
            if isinstance(given, Pass):
                return {"pass": True}
            return interface.answer(given, self.label_of)
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # pytest.fail() raises one of these.
            failure = HandlerError(
                f"The handler of {interface.name} raised {error!r}")
            failure.__cause__ = error
            raise self._fail(failure)
        finally:
            serving.call = outer
