"""Derive a run's random seed and first parents from the study's seed, setting and run number."""

import hashlib
import json

import numpy as np
from numpy.typing import NDArray

from noisy_ea.model.setting import Setting
from noisy_ea.support.errors import InputError

# The most random keys that are drawn at a time, unless one string has more. Changing it would
# change the runs.
MOST_KEYS = 2**20


def run_name(setting: Setting, seed: int, run: int) -> str:
    """Return the text from whose hash all of a run's randomness derives."""
    if not all(isinstance(number, int | np.integer) for number in (seed, run)):
        raise InputError(f"seed and run must be whole numbers, not {seed!r} and {run!r}")
    return json.dumps([int(seed), setting.columns(), int(run)])


def random_start(setting: Setting, seed: int, run: int) -> tuple[bytes, NDArray[np.uint8]]:
    """Return eight bytes that seed the run's generator, and the μ first parents."""
    # A hash, because NumPy does not promise the same streams in every version.
    name = run_name(setting, seed, run)
    if setting.start_distance is not None:
        state = hashlib.shake_256(name.encode()).digest(8)
        return state, _with_zeros(setting, setting.start_distance, name)
    bits = setting.mu * setting.n
    noise = hashlib.shake_256(name.encode()).digest(8 + (bits + 7) // 8)
    strings = np.unpackbits(np.frombuffer(noise[8:], np.uint8), count=bits)
    return noise[:8], strings.reshape(setting.mu, setting.n)


def _with_zeros(setting: Setting, zeros: int, name: str) -> NDArray[np.uint8]:
    """Return μ strings that each have this many zeros, at uniformly random places.

    Each bit draws a random key, and the bits with the smallest keys become zeros.
    """
    strings = np.ones((setting.mu, setting.n), np.uint8)
    at_once = max(1, MOST_KEYS // setting.n)
    for first in range(0, setting.mu, at_once):
        some = strings[first : first + at_once]
        noise = hashlib.shake_256(f"{name} {first}".encode()).digest(8 * some.size)
        keys = np.frombuffer(noise, "<u8").reshape(some.shape)
        places = keys.argpartition(max(zeros - 1, 0), axis=1)[:, :zeros]
        np.put_along_axis(some, places, 0, axis=1)
    return strings


def count_ones(setting: Setting, strings: NDArray[np.uint8]) -> NDArray[np.int64]:
    """Count each string's ones, or on LeadingOnes its leading ones."""
    if setting.problem == "leadingones":
        strings = np.minimum.accumulate(strings, axis=1)
    return strings.sum(axis=1, dtype=np.int64)
