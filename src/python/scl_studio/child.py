"""`scl rpc` as a child process, and the requests that go to and fro."""

import functools
import itertools
import json
import os
import shutil
import subprocess
import tempfile
import threading
from typing import IO, Callable, Dict, Optional, Sequence, cast

from .errors import CallError, Error, MismatchError, Refusal, ToolError
from .lines import Lines
from .shapes import Record, items, record, whole
from .version import VERSION

INSTALLING = (
    f"Install SCL Studio {VERSION}, which needs Node 20.19 or later, with "
    f"`npm install --global scl-studio-{VERSION}.tgz` or from its git URL. "
    "`npm pack` in its repository makes that file.")
REFUSED, FAILED = 1, 2
# A longer line might not fit the pipe, while `scl` waits for us to read.
PIPE_BYTES = 4096
__tracebackhide__ = True

_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode
_decode = json.JSONDecoder().decode


@functools.lru_cache(maxsize=None)
def _check_version(program: str) -> None:
    try:
        done = subprocess.run([program, "--version"], capture_output=True,
                              stdin=subprocess.DEVNULL, timeout=120)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise ToolError(f"{program} cannot be run: {error}. {INSTALLING}")
    said = (done.stdout or done.stderr).decode(errors="replace").strip()
    if said.split(".")[:2] != VERSION.split(".")[:2]:
        raise ToolError(f"{program} gives its version as {said[:200]!r}, "
                        f"and this package needs {VERSION}. {INSTALLING}")


def _error_of(error: Record) -> Error:
    message, data = str(error["message"]), record(error.get("data") or {})
    if error["code"] == REFUSED:
        return Refusal(message, str(data["field"]))
    if error["code"] != FAILED:
        return Error(message)
    if "differences" in data:
        return MismatchError(message, [*map(str, items(data["differences"]))])
    return CallError(message, str(data["code"]))


class Child:
    """Whichever thread is waiting reads, so a call needs no other thread."""

    def __init__(self, options: Sequence[str],
                 on_notice: Callable[[str, Record], None],
                 on_call: Callable[[Record], object]) -> None:
        program = shutil.which("scl")
        if program is None:
            raise ToolError(f"There is no `scl` on the PATH. {INSTALLING}")
        _check_version(program)
        self._on_notice, self._on_call = on_notice, on_call
        self._errors = tempfile.TemporaryFile()
        # In a session of its own, Ctrl+C leaves it to undo the fakes.
        self._process = subprocess.Popen(
            [program, "rpc", "--attached", *options], stdin=subprocess.PIPE,
            stdout=subprocess.PIPE, stderr=self._errors,
            start_new_session=os.name == "posix")
        self._input = cast(IO[bytes], self._process.stdin)
        self._output = cast(IO[bytes], self._process.stdout)
        self._lines = Lines(self._output.fileno())
        self._ids = itertools.count(1)
        self._answers: Dict[int, Record] = {}
        self._writing = threading.Lock()
        self._is_read = False
        self._listener: Optional[threading.Thread] = None
        self.changed = threading.Condition()
        self.ended: Optional[str] = None

    def request(self, method: str, params: Record) -> object:
        number = next(self._ids)
        self._send({"jsonrpc": "2.0", "id": number, "method": method,
                    "params": params})
        self._read_until(lambda: number in self._answers)
        answer = self._answers.pop(number, None)
        if answer is None:
            raise ToolError(self.ended)
        if "error" in answer:
            raise _error_of(record(answer["error"]))
        return answer["result"]

    def listen(self) -> None:
        """From now on, what the target sends is taken between calls too."""
        with self.changed:
            if self._listener is None:
                self._listener = threading.Thread(
                    target=self._read_until, args=(lambda: False,),
                    name="scl_studio", daemon=True)
                self._listener.start()

    def close(self) -> None:
        self._end("The connection is closed.")
        try:
            with self._writing:
                self._input.close()
            self._process.wait(5)
        except (OSError, subprocess.TimeoutExpired):
            self._process.kill()
            self._process.wait()
        self._output.close()
        self._errors.close()

    def _send(self, message: Record) -> None:
        line = (_encode(message) + "\n").encode()
        if len(line) > PIPE_BYTES and os.name != "posix":
            self.listen()
        try:
            with self._writing:
                self._input.write(line)
                self._input.flush()
        except (OSError, ValueError):
            pass  # Reading finds that it has ended, and why.

    def _read_until(self, is_done: Callable[[], bool]) -> None:
        while True:
            with self.changed:
                while self._is_read and not is_done() and not self.ended:
                    self.changed.wait()
                if is_done() or self.ended:
                    return
                self._is_read = True
            try:
                asked = self._read_one()
            finally:
                with self.changed:
                    self._is_read = False
                    self.changed.notify_all()
            if asked:
                self._answer(asked)

    def _read_one(self) -> Optional[Record]:
        """Gives a request from the target, which may take long to answer."""
        try:
            line = self._lines.read(self._listener is None)
            message = record(_decode(line.decode()))
        except (OSError, ValueError):
            self._end(self.ended or self._why_ended())
            return None
        if "method" not in message:
            self._answers[whole(message["id"])] = message
        elif "id" in message:
            return message
        else:
            self._on_notice(str(message["method"]), record(message["params"]))
        return None

    def _answer(self, asked: Record) -> None:
        answer: Record = {"jsonrpc": "2.0", "id": asked["id"]}
        try:
            answer["result"] = self._on_call(record(asked["params"]))
        except Error as error:
            answer["error"] = {"code": FAILED, "message": str(error)}
        finally:
            if "result" not in answer:
                answer.setdefault("error", {"code": FAILED, "message": "cut"})
            self._send(answer)

    def _why_ended(self) -> str:
        try:
            status = self._process.wait(5)
        except subprocess.TimeoutExpired:
            return f"`scl rpc` wrote something else than JSON. {INSTALLING}"
        self._errors.seek(0)
        said = self._errors.read().decode(errors="replace").strip()[-2000:]
        advice = INSTALLING if "is not a command" in said else ""
        return f"`scl` ended with status {status}. {said} {advice}".strip()

    def _end(self, cause: str) -> None:
        with self.changed:
            self.ended = self.ended or cause
            self.changed.notify_all()
