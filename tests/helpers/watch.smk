# Included last, it notes all that jobs can reach before the first, and compares after the last.

import dataclasses
import functools
import gc
import sys
import threading
import types

LOCKS = type(threading.Lock()), type(threading.RLock())


def is_ours(value):
    return type(value).__module__.startswith("noisy_ea")


def contents(value):
    if isinstance(value, dict | types.MappingProxyType):
        return [*value.keys(), *value.values()]
    if isinstance(value, list | tuple | set | frozenset):
        return list(value)
    return list(vars(value).values()) if is_ours(value) and hasattr(value, "__dict__") else []


def is_mutable(value):
    if dataclasses.is_dataclass(value):
        return not value.__dataclass_params__.frozen
    if hasattr(value, "setflags"):
        return value.flags.writeable
    return isinstance(value, dict | list | set) or (is_ours(value) and hasattr(value, "__dict__"))


def reachable(roots):
    """By id, each value with its contents. What a lock's owner holds itself may change."""
    found, waiting = {}, [(name, value, False) for name, value in roots.items()]
    while waiting:
        name, value, locked = waiting.pop()
        if id(value) in found:
            continue
        parts = contents(value)
        owns_lock = any(isinstance(part, LOCKS) for part in parts)
        name = type(value).__name__ if is_ours(value) else name
        if not (locked or owns_lock):
            found[id(value)] = name, value, parts
        waiting += [(name, part, owns_lock and not is_ours(part)) for part in parts]
    return found


def names_in_modules():
    ours = [module for name, module in list(sys.modules.items()) if name.startswith("noisy_ea")]
    names = {f"{m.__name__}.{name}": value for m in ours for name, value in vars(m).items()}
    return {name: value for name, value in names.items() if not name.endswith("__")}


def cached_results():
    """Python's caches lock themselves, but hand one result to every thread."""
    for name, cache in names_in_modules().items():
        if isinstance(cache, functools._lru_cache_wrapper):
            held = [part for part in gc.get_referents(cache) if part is not vars(cache)]
            entries = [part for part in held if isinstance(part, dict)][-1]
            yield name, (*(part for part in held if part is not entries), *entries.values())


def watched(start, finish):
    before = {}

    def note_and_start():
        start()
        roots = {name: value for name, value in globals().items() if is_ours(value)}
        before.update(reachable(roots | names_in_modules() | dict(cached_results())))

    def compare_and_finish():
        changed = {
            name
            for name, value, parts in before.values()
            if list(map(id, contents(value))) != list(map(id, parts))
        }
        cached = reachable(dict(cached_results()))
        unfrozen = {name for i, (name, v, _) in cached.items() if i not in before and is_mutable(v)}
        print(f"watched {len(before)} values; changed: {sorted(changed | unfrozen)}")
        finish()

    return note_and_start, compare_and_finish


SESSION.start, SESSION.finish = watched(SESSION.start, SESSION.finish)
