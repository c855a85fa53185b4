"""Exchange lines with a port's process, within limits on time and memory, and then end it.

Each pipe has a thread of its own, because Windows cannot wait on several pipes at once.
"""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from queue import SimpleQueue
from typing import IO, Literal

from prismatch import InputError

MAX_LINE_MIB, REPLY_RATIO = 8, 32
"""A reply may have `MAX_LINE_MIB` MiB, or `REPLY_RATIO` times its request's size if larger."""

MAX_STDERR_MIB = 128
TAIL_BYTES = 1000
_POLL_SECONDS = 0.01
_DRAIN_SECONDS = 0.5  # the wait for a dead port's pipes, which its children may hold open

Fault = Literal["crash", "timeout", "garbage", "extra_output", "endless_output", "skip", "error"]
"""The reasons why a port gave no answer. Only `--scale` counts "skip" and "error" as such."""


class PortError(Exception):
    """The port gave no answer to judge, usually because it broke the protocol."""

    def __init__(self, fault: Fault, message: str, stderr: str = "") -> None:
        super().__init__(message)
        self.fault, self.stderr = fault, stderr


def excerpt(data: bytes | bytearray) -> str:
    """The start of what a port wrote, quoted for a message."""
    return repr(data[:120].decode(errors="replace")) + ("..." if len(data) > 120 else "")


class PortProcess:
    """A running port. Always call `kill` when done with it, and after any `PortError`."""

    def __init__(self, command: Sequence[str]) -> None:
        self._process = _start(command)
        self._changed = threading.Condition()
        self._lines: SimpleQueue[bytes | None] = SimpleQueue()
        self._stdout, self._tail, self._stderr_bytes = bytearray(), b"", 0
        self._line_mib, self._line_breaks = MAX_LINE_MIB, 0
        self._readers = [
            _thread(self._read, self._process.stdout, self._keep_stdout),
            _thread(self._read, self._process.stderr, self._keep_tail),
        ]
        _thread(self._write, self._process.stdin)

    @property
    def stderr_tail(self) -> str:
        return self._tail.decode(errors="replace")

    def send(self, line: bytes) -> None:
        self._line_mib = max(MAX_LINE_MIB, REPLY_RATIO * len(line) >> 20)
        self._lines.put(line + b"\n")

    def receive(self, seconds: float, hint: str) -> bytes:
        """The next line of the port's standard output. `hint` is advice to print on a time-out."""
        if not self._wait(lambda: self._line_breaks > 0, seconds):
            cause = self._unfinished() or f" ({hint})"
            raise PortError("timeout", f"no answer within {seconds:.3g} s{cause}")
        with self._changed:
            line, newline, rest = self._stdout.partition(b"\n")
            if not newline:
                raise PortError("crash", f"{self._ending()} before it answered{self._unfinished()}")
            self._stdout, self._line_breaks = rest, self._line_breaks - 1
        return bytes(line)

    def require_silence(self, when: str) -> None:
        if self._stdout:
            raise PortError("extra_output", f"extra output {when}: {excerpt(self._stdout)}")

    def finish(self, seconds: float) -> None:
        """Close the input. The port must then exit with status 0, and write nothing more."""
        self._lines.put(None)
        ended = self._wait(lambda: bool(self._stdout), seconds)
        self.require_silence("after the last answer")
        if not ended:
            raise PortError("timeout", f"still running {seconds:.3g} s after the end of its input")
        if self._process.returncode:
            raise PortError("crash", f"{self._ending()} at the end of its input")

    def kill(self) -> None:
        """Kill the port and its process group, and wait for the rest of its output."""
        self.kill_group()
        self._process.kill()
        self._process.wait()
        self._lines.put(None)
        self._drain()

    def kill_group(self) -> None:
        """Kill the port's process group.

        A signal handler may call this, since it takes no lock and, on POSIX, does not wait.
        """
        pid = self._process.pid
        with contextlib.suppress(OSError):
            if sys.platform == "win32":  # pragma: no cover
                subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True)
            else:
                os.killpg(pid, signal.SIGKILL)

    def _wait(self, ready: Callable[[], bool], seconds: float) -> bool:
        """Wait until `ready()` is true or the port exits. Return False on a time-out."""
        deadline = time.monotonic() + seconds
        while self._process.poll() is None:
            with self._changed:
                self._require_bounded()
                if ready():
                    return True
                if time.monotonic() > deadline:
                    return False
                self._changed.wait(_POLL_SECONDS)
        self._drain()
        self._require_bounded()
        return True

    def _require_bounded(self) -> None:
        limit = self._line_mib << 20
        if len(self._stdout) > limit and b"\n" not in self._stdout[:limit]:
            start = excerpt(self._stdout)
            raise PortError("endless_output", f"a line of over {self._line_mib} MiB: {start}")
        if self._stderr_bytes > MAX_STDERR_MIB << 20:
            raise PortError("endless_output", f"over {MAX_STDERR_MIB} MiB on standard error")

    def _ending(self) -> str:
        status = self._process.returncode
        if status >= 0:
            return f"the port exited with status {status}"
        return f"the port was ended by signal {-status} ({signal.strsignal(-status)})"

    def _unfinished(self) -> str:
        return f"; it wrote {excerpt(self._stdout)} without a line break" if self._stdout else ""

    def _drain(self) -> None:
        for reader in self._readers:
            reader.join(_DRAIN_SECONDS)

    def _read(self, pipe: IO[bytes], keep: Callable[[bytes], bool]) -> None:
        with pipe:
            while chunk := pipe.read(1 << 16):
                with self._changed:
                    more = keep(chunk)
                    self._changed.notify()
                if not more:
                    return

    def _keep_stdout(self, chunk: bytes) -> bool:
        self._stdout += chunk
        self._line_breaks += chunk.count(b"\n")
        return len(self._stdout) <= self._line_mib << 20

    def _keep_tail(self, chunk: bytes) -> bool:
        self._tail = (self._tail + chunk)[-TAIL_BYTES:]
        self._stderr_bytes += len(chunk)
        return self._stderr_bytes <= MAX_STDERR_MIB << 20

    def _write(self, pipe: IO[bytes]) -> None:
        # Ignore a broken pipe: the resulting crash or time-out gives a better message.
        with contextlib.suppress(OSError), pipe:
            for line in iter(self._lines.get, None):
                rest = memoryview(line)
                while rest:
                    rest = rest[pipe.write(rest) :]


def _thread(work: Callable[..., None], *arguments: object) -> threading.Thread:
    thread = threading.Thread(target=work, args=arguments, daemon=True)
    thread.start()
    return thread


def _start(command: Sequence[str]) -> "subprocess.Popen[bytes]":
    pipe = subprocess.PIPE
    words = [shutil.which(command[0]) or command[0], *command[1:]]  # Windows needs it for PATHEXT
    try:
        return subprocess.Popen(
            words, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
    except OSError as error:
        hint = " (no shell reads it: give each word apart)" if " " in command[0] else ""
        raise InputError(f"cannot start {command[0]!r}: {error.strerror}{hint}") from error
