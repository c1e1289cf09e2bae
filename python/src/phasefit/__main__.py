"""The command `phasefit`, as the wheel installs it."""

import os
import signal
import subprocess
import sys

from ._worker import CARRIED, command


def main() -> int:
    # PHASEFIT may name this very script, which would then start itself for ever.
    call = [str(CARRIED if CARRIED.is_file() else command()), *sys.argv[1:]]
    if sys.platform != "win32":
        os.execv(call[0], call)

    # Ctrl+C reaches the command too, which then ends in its own way.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(call)


if __name__ == "__main__":
    sys.exit(main())
