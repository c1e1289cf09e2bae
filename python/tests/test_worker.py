import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import phasefit

pytestmark = pytest.mark.filterwarnings("ignore::phasefit.PhaseFitWarning")
posix = pytest.mark.skipif(sys.platform == "win32", reason="uses signals and fork")

LONG_CALL = """
import phasefit
phasefit.phase(events=range(20))
print(phasefit._worker._worker.process.pid, flush=True)
try:
    phasefit.simulate("hodgkin-huxley", cycles=200000, samples_per_cycle=10)
except KeyboardInterrupt:
    print(phasefit.phase(events=range(20)).period)
"""


def period_of(step):
    return phasefit.phase(events=step * np.arange(20)).period


def has_ended(pid):
    for _ in range(200):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
        if state[:1] in ("", "Z"):
            return True
        time.sleep(0.1)
    return False


def start_long_call(folder):
    script = subprocess.Popen([sys.executable, "-c", LONG_CALL], stdout=subprocess.PIPE, text=True,
                              env=os.environ | {"TMPDIR": str(folder)})
    worker = int(script.stdout.readline())
    time.sleep(1)
    return script, worker


def test_one_process_serves_many_calls_and_is_replaced_if_it_dies():
    period_of(1)
    process = phasefit._worker._worker.process
    period_of(2)
    assert phasefit._worker._worker.process is process

    process.kill()
    process.wait()
    assert period_of(3) == pytest.approx(3)


def test_a_relative_path_follows_the_working_directory(tmp_path, monkeypatch):
    period_of(1)
    (tmp_path / "é b.txt").write_text("\n".join(map(str, range(0, 40, 2))))
    monkeypatch.chdir(tmp_path)

    assert phasefit.phase(events="é b.txt", out="kept").period == pytest.approx(2)
    assert (tmp_path / "kept" / "report.html").is_file()


def test_threads_each_get_their_own_answer():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(period_of, range(1, 9))) == pytest.approx(range(1, 9))


@posix
def test_forked_processes_each_get_their_own_answer():
    period_of(1)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(period_of, range(1, 5)) == pytest.approx(range(1, 5))
    assert period_of(7) == pytest.approx(7)


@posix
def test_an_interruption_leaves_no_process_or_file_and_the_next_call_works(tmp_path):
    script, worker = start_long_call(tmp_path)

    script.send_signal(signal.SIGINT)

    assert float(script.communicate(timeout=120)[0]) == pytest.approx(1)
    assert has_ended(worker)
    assert not list(tmp_path.iterdir())


@posix
def test_the_process_ends_when_python_is_killed(tmp_path):
    script, worker = start_long_call(tmp_path)

    script.kill()
    script.communicate()

    assert has_ended(worker)
