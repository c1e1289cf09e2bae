from pathlib import Path

import numpy as np
import pytest

SAMPLES = Path(__file__).resolve().parents[2] / "sample-data"


@pytest.fixture(scope="session")
def samples():
    return SAMPLES


@pytest.fixture(scope="session")
def flasher():
    """Time, the timing node and the stimulus."""
    return np.loadtxt(SAMPLES / "led-pulses.csv", delimiter=",", skiprows=1, usecols=(0, 2, 3)).T


@pytest.fixture
def wave():
    """Forty cycles of 0.5 s at 100 Hz, which peak at multiples of the period."""
    time = np.arange(2000) / 100
    return time, np.cos(4 * np.pi * time) + np.random.default_rng(1).normal(0, 0.01, len(time))
