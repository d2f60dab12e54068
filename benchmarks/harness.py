"""Timing in units of S, the time of Sage's own order polynomial of [6] x [6] in the same run."""

import itertools
import random
import statistics
import time
from functools import cache

from sage_labeled_posets import LabeledPoset
from sage_labeled_posets._sage.sage_names import FinitePoset

rng = random.Random(2003)


def seconds(call):
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def box(*sides):
    points = list(itertools.product(*map(range, sides)))
    steps = ((p, (*p[:i], p[i] + 1, *p[i + 1 :])) for p in points for i in range(len(sides)))
    return points, [(p, q) for p, q in steps if all(x < side for x, side in zip(q, sides))]


def natural(data):
    return LabeledPoset(data, "natural")


def shuffled(data):
    return LabeledPoset(data, label_order=rng.sample(list(data[0]), len(data[0])))


@cache
def unit():
    """The least of three runs, which is the hardest on us. Each has new elements, so nothing is cached."""
    grid = natural(box(6, 6)).poset()
    runs = [grid.relabel(lambda x, run=run: (run, x)) for run in range(3)]
    return min(seconds(lambda P=P: FinitePoset.order_polynomial(P))[0] for P in runs)


def report(work, time_taken, target):
    """Print one row; the target is in S."""
    ratio = time_taken / unit()
    verdict = "" if target is None else f"target {target:<8.3g} {'met' if ratio <= target else 'MISSED'}"
    print(f"{work:<62} {time_taken:9.4f} s {ratio:9.5f} S   {verdict}", flush=True)


def measure(work, make, call, target, runs=5):
    """Time ``call`` on ``runs`` inputs from ``make``, and report the median. The package caches no result."""
    times = []
    for _ in range(runs):
        argument = make()
        time_taken, result = seconds(lambda argument=argument: call(argument))
        times.append(time_taken)
    report(work, statistics.median(times), target)
    return result
