"""One process of the command, which stays warm between calls."""

from __future__ import annotations

import atexit
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ._errors import PhaseFitError

CARRIED = Path(__file__).parent / "command" / ("phasefit.exe" if sys.platform == "win32" else "phasefit")


@dataclass(frozen=True)
class Reply:
    exit_code: int
    output: str
    errors: str


def command() -> Path:
    """The wheel's own, unless the environment variable PHASEFIT names another."""
    found = shutil.which(os.environ.get("PHASEFIT") or str(CARRIED))
    if found is None:
        raise PhaseFitError(f"There is no command at '{os.environ.get('PHASEFIT') or CARRIED}'. Install PhaseFit from a "
                            "wheel, or set PHASEFIT to the path of a built command.")
    return Path(found).absolute()


class Worker:
    """The process keeps its temporary files in a folder of its own, so that none is left if it is killed."""

    def __init__(self) -> None:
        call = [str(command()), "serve"]
        self.folder = tempfile.mkdtemp(prefix="phasefit-")
        environment = os.environ | dict.fromkeys(("TMPDIR", "TMP", "TEMP"), self.folder) | {"DOTNET_EnableDiagnostics": "0"}

        # Ctrl+C is for Python to handle, so the process is kept out of the terminal's reach.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW
        try:
            self.process = subprocess.Popen(call, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                            cwd=self.folder, env=environment, start_new_session=True, creationflags=flags)
        except OSError as cause:
            shutil.rmtree(self.folder, ignore_errors=True)
            raise PhaseFitError(f"Cannot start '{call[0]}': {cause}. Check that it was built for this machine.") from cause

    def ask(self, arguments: list[str]) -> Reply:
        # Windows cannot interrupt a read from a pipe, so a thread reads while this one waits in short turns.
        request = json.dumps({"directory": os.getcwd(), "arguments": arguments}).encode() + b"\n"
        answer: Future[bytes] = Future()
        threading.Thread(target=lambda: answer.set_result(self._exchange(request)), daemon=True).start()
        while not wait([answer], timeout=0.2).done:
            pass
        if not answer.result().startswith(b'{"exitCode"'):
            said = answer.result().decode(errors="replace").strip()[:2000]
            raise PhaseFitError(f"The command ended before it answered, as it does when memory runs out. {said}")
        reply = json.loads(answer.result())
        return Reply(reply["exitCode"], reply["output"], reply["errors"])

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in (self.process.stdin, self.process.stdout):
            with suppress(OSError):
                if pipe is not None:
                    pipe.close()
        shutil.rmtree(self.folder, ignore_errors=True)

    def _exchange(self, request: bytes) -> bytes:
        assert self.process.stdin is not None and self.process.stdout is not None
        with suppress(OSError, ValueError):
            self.process.stdin.write(request)
            self.process.stdin.flush()
        with suppress(OSError, ValueError):
            return self.process.stdout.readline()
        return b""


_lock = threading.Lock()
_worker: Worker | None = None


def run(arguments: list[str]) -> Reply:
    """Calls from several threads take turns. An interruption kills the process, and the next call starts another."""
    global _worker
    with _lock:
        if _worker is not None and _worker.process.poll() is not None:
            close()
        worker = _worker = _worker or Worker()
        try:
            return worker.ask(arguments)
        except BaseException:
            close()
            raise


@atexit.register
def close() -> None:
    """Ends the background process and frees its memory. The next call starts a new one."""
    global _worker
    worker, _worker = _worker, None
    if worker is not None:
        worker.stop()


def _start_afresh() -> None:
    """A forked child must neither use its parent's process nor keep it alive."""
    global _worker, _lock
    if _worker is not None and _worker.process.stdin is not None:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), _worker.process.stdin.fileno())
    _worker = None
    _lock = threading.Lock()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_start_afresh)
