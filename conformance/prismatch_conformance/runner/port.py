"""Send requests to a port, which is a command or a Python function, and read its replies."""

import contextlib
import json
import reprlib
import signal
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from prismatch_conformance.runner.port_process import TAIL_BYTES, PortError, PortProcess, excerpt
from prismatch_io.formats.fields import Json

PROTOCOL_VERSION = 1
BASE_SECONDS, SECONDS_PER_BYTE = 10.0, 0.002
EXIT_SECONDS = 5.0
_SILENT = "does it read line by line, and flush each answer?"
_SLOW = "it has answered before; if it is only slow, raise --timeout"
_SIGNALS = [s for s in signal.Signals if s.name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")]


class Sent(NamedTuple):
    id: str
    op: str
    request: Json


class Port:
    """A port that runs as a command.

    Its process starts at the first request, and restarts only after a `PortError` or `stop`. If
    `timeout` is None, the time limit grows with the request's length. A hang on a small request is
    then noticed soon, while a large request still gets minutes. `log` holds every request sent.
    """

    can_restart = True

    def __init__(self, command: Sequence[str], timeout: float | None = None) -> None:
        self._command, self._timeout = command, timeout
        self._process: PortProcess | None = None
        self._answered: str | None = None
        self._has_answered = False
        self.log: list[Sent] = []
        self._first_of_process = 0
        self._starting = False
        self._held_signal: int | None = None

    @property
    def history(self) -> slice:
        """The part of the log that the running process has read."""
        return slice(self._first_of_process, len(self.log))

    def ask(self, name: str, op: str, request: Json) -> Json:
        """Send a request with the id `name`, and return the reply with its `id` removed."""
        line = json.dumps({"version": PROTOCOL_VERSION, "id": name, "op": op, **request}).encode()
        self.log.append(Sent(name, op, request))
        return self._exchange(name, line)

    def stop(self) -> None:
        """Kill the process. The next request starts a fresh one."""
        if self._process is not None:
            self._process.kill()
            self._process, self._first_of_process = None, len(self.log)

    def finish(self) -> None:
        """Check that the port exits at the end of its input."""
        if self._process is not None:
            with self._killed_on_error(self._process):
                self._process.finish(self._timeout or EXIT_SECONDS)

    @contextlib.contextmanager
    def supervised(self) -> Iterator["Port"]:
        """A context that stops the port however the block ends, even by a signal.

        The port has its own process group, so a signal such as Ctrl-C would not reach it otherwise.
        """
        on_main_thread = threading.current_thread() is threading.main_thread()
        heeded = [s for s in _SIGNALS if on_main_thread and signal.getsignal(s) != signal.SIG_IGN]
        previous = {number: signal.signal(number, self._on_signal) for number in heeded}
        try:
            yield self
        finally:
            self.stop()
            for number, handler in previous.items():
                signal.signal(number, handler)

    def _exchange(self, name: str, line: bytes) -> Json:
        process = self._process or self._start()
        with self._killed_on_error(process):
            process.send(line)
            seconds = self._timeout or BASE_SECONDS + SECONDS_PER_BYTE * len(line)
            hint = _SLOW if self._has_answered else _SILENT
            reply = _reply(process.receive(seconds, hint), name, self._answered)
            process.require_silence("after the answer")
        self._answered, self._has_answered = name, True
        return reply

    def _start(self) -> PortProcess:
        self._starting = True  # defer signals until there is a process to kill
        try:
            self._process, self._answered = PortProcess(self._command), None
        finally:
            self._starting = False
            if self._held_signal is not None:
                self._on_signal(self._held_signal, None)
        return self._process

    def _on_signal(self, number: int, _frame: object) -> None:
        if self._starting:
            self._held_signal = number
            return
        if self._process is not None:
            self._process.kill_group()
        raise KeyboardInterrupt if number == signal.SIGINT else SystemExit(128 + number)

    @contextlib.contextmanager
    def _killed_on_error(self, process: PortProcess) -> Iterator[None]:
        try:
            yield
        except PortError as error:
            self.stop()
            error.stderr = process.stderr_tail
            raise


def _reply(line: bytes, name: str, answered: str | None) -> Json:
    try:
        reply = json.loads(line.decode())
    except (ValueError, RecursionError):
        reply = None
    if not isinstance(reply, dict):
        hint = "only answers belong on standard output"
        raise PortError("garbage", f"the line is not a JSON object ({hint}): {excerpt(line)}")
    given = reply.pop("id", None)
    if given == name:
        return reply
    if answered is not None and given == answered:
        raise PortError("extra_output", f"extra output after the answer to {answered}")
    raise PortError("garbage", f"the answer lacks the request's id {name!r}: {excerpt(line)}")


class FunctionPort(Port):
    """A port that calls a Python function.

    Requests and replies pass through JSON, so the function shares no object with the judge.
    """

    can_restart = False

    def __init__(self, function: Callable[[Json], object]) -> None:
        super().__init__(())
        self._function = function

    def _exchange(self, name: str, line: bytes) -> Json:
        try:
            value = self._function(json.loads(line))
        except (Exception, SystemExit) as error:
            stderr = traceback.format_exc()[-TAIL_BYTES:]
            raise PortError("crash", f"the function raised {error!r:.200}", stderr) from error
        if not isinstance(value, dict):
            raise PortError("garbage", f"the function returned {reprlib.repr(value)}, not a dict")
        try:
            reply: Json = json.loads(json.dumps(value, default=_listed))
        except (TypeError, ValueError, RecursionError) as error:
            raise PortError("garbage", f"the reply cannot be written as JSON: {error}") from error
        if reply.pop("id", name) != name:
            raise PortError("garbage", f"the reply has another id than {name!r}")
        return reply


def _listed(value: object) -> object:
    """Convert NumPy's arrays and numbers to Python's."""
    if not hasattr(value, "tolist"):
        raise TypeError(f"it holds a {type(value).__name__}")
    return value.tolist()
