"""Solve many settings in parallel, on the worker processes."""

from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from noisy_ea.engine.workers import FEW, Workers
from noisy_ea.model.setting import Setting
from noisy_ea.pipeline.cost import MANY, Means
from noisy_ea.pipeline.solved import mean_evaluations


def solve_on(workers: Workers, solved: str | None, settings: list[Setting]) -> Means:
    """Yield the exact mean evaluations of each setting, in order.

    The values are cached in the file `solved`, if one is given.
    """
    groups: dict[Setting, list[Setting]] = defaultdict(list)
    for setting in settings:
        groups[_shared_part(setting)].append(setting)
    wide = len(groups) >= MANY
    pool = ThreadPoolExecutor(max(1, workers.count if wide else min(workers.count, FEW)))
    try:
        answers = {
            key: pool.submit(workers.call, mean_evaluations, group, solved, wide=wide)
            for key, group in groups.items()
        }
        for setting in settings:
            key = _shared_part(setting)
            yield answers[key].result()[groups[key].index(setting)]
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _shared_part(setting: Setting) -> Setting:
    """Return a key for settings that differ only in their stopping rule or their start.

    Such settings share most of their solution, so they go to the same worker.
    """
    return replace(setting, stop="accepted", start_distance=None)
