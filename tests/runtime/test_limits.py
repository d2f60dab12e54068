"""The memory budget, interrupts and progress."""

import io
import sys

import pytest

import reference
from helpers import diagram, labeled, run_python
from sage_labeled_posets import TooLargeError, configure, operators
from sage_labeled_posets._invariants import quasisymmetric
from sage_labeled_posets._invariants.order_polynomial import OrderInvariants
from sage_labeled_posets._runtime import machine, progress, settings


@pytest.mark.parametrize(
    "call",
    [
        lambda P: P.order_polynomial(),
        lambda P: P.order_polynomial(algorithm="recursion"),
        lambda P: P.number_of_maps(20),
        lambda P: P.number_of_linear_extensions(),
        lambda P: P.descent_set_counts(),
        lambda P: P.invariant(operators.delta_inverse, 1),
        lambda P: P.graded_invariant(lambda m: abs, 1),
    ],
)
def test_work_past_the_budget_is_refused(call):
    P = labeled(reference.box(9, 9))
    with configure(max_memory=200_000), pytest.raises(TooLargeError, match="200.0 kB.*configure"):
        call(P)
    assert P.number_of_maps(3) == reference.macmahon(9, 9, 3)


def test_too_large_is_a_runtime_error():
    with pytest.raises(RuntimeError, match="at least .* ideals"):
        labeled(reference.box(*[2] * 7)).order_polynomial(algorithm="sweep")


def test_configure_for_good_and_for_a_block():
    before = settings.current()
    with configure(threads=3):
        configure(max_memory=4e9)
        assert (settings.current().threads, settings.current().max_memory) == (3, 4 * 10**9)
        configure(max_memory="auto")
        assert settings.current().max_memory is None
    assert settings.current() == before


@pytest.mark.parametrize(
    "options", [{"max_memory": 0}, {"max_memory": "1G"}, {"threads": -1}, {"threads": 1.5}, {"progress": 2}]
)
def test_bad_settings_change_nothing(options):
    before = settings.current()
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        configure(**{"threads": 5, **options})
    assert settings.current() == before


def test_interrupts_stop_every_route():
    # Each call would run for a long time; benchmarks/ measures how soon it stops.
    output = run_python("""
        import os, random, signal, threading
        import reference
        from helpers import labeled
        from cysignals.alarm import alarm, AlarmInterrupt
        rng = random.Random(1)
        long = labeled(reference.relabeled(reference.box(3, 300), rng))
        fence = labeled(reference.relabeled(reference.fence(2500), rng))
        wide = labeled((17, []))
        for P, algorithm in [(long, "sweep"), (long, "components"), (fence, "tree"), (wide, "recursion")]:
            try:
                alarm(0.5)
                P.descent_polynomial(algorithm=algorithm)
            except AlarmInterrupt:
                print(algorithm)
        try:
            threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
            long.order_polynomial()
        except KeyboardInterrupt:
            print("Ctrl-C")
        print(labeled(reference.box(3, 3)).number_of_maps(2))
    """)
    assert output.split() == ["sweep", "components", "tree", "recursion", "Ctrl-C", "20"]


def test_under_an_address_space_limit():
    output = run_python("""
        import random, resource
        resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9, 4 * 10**9))
        import reference
        from helpers import labeled
        from sage_labeled_posets import TooLargeError
        for call in (
            labeled(reference.box(*[2] * 7)).order_polynomial,
            labeled(reference.box(7, 7, 7)).order_polynomial,
            labeled(reference.fence(70)).quasisymmetric_function,
            labeled(reference.box(8, 8)).descent_set_counts,
        ):
            try:
                call()
            except TooLargeError:
                print("refused")
        B6 = labeled(reference.relabeled(reference.box(*[2] * 6), random.Random(2)))
        print(sum(B6.descent_polynomial()))
    """)
    # OEIS A046873.
    assert output.split() == ["refused"] * 4 + ["141377911697227887117195970316200795630205476957716480"]


def test_one_hundred_thousand_elements():
    n = 100_000
    falls = diagram((n, [(k + 1, k) for k in range(1, n)]))
    assert OrderInvariants(falls).descent_polynomial() == [0] * (n - 1) + [1]
    assert OrderInvariants(falls).number_of_maps(n + 1) == n + 1
    assert quasisymmetric.coefficients(falls) == {(1,) * n: 1}
    antichain = OrderInvariants(diagram((n, [])))
    assert antichain.order_polynomial() == ([0] * n + [1], 1)
    assert antichain.number_of_maps(3) == 3**n
    with configure(max_memory=10**9):
        for call in (OrderInvariants(falls).order_polynomial, antichain.descent_polynomial):
            with pytest.raises(TooLargeError, match="number_of_maps"):
                call()


@pytest.mark.parametrize(
    "files, room",
    [
        ({}, 2_048_000),
        (
            {
                "proc/self/cgroup": "0::/job/step\n",
                "sys/fs/cgroup/job/step/memory.max": "max\n",
                "sys/fs/cgroup/job/memory.max": "900000\n",
                "sys/fs/cgroup/job/memory.current": "500000\n",
                "sys/fs/cgroup/job/memory.stat": "active_file 7\ninactive_file 100000\n",
            },
            500_000,
        ),
        (
            {
                "proc/self/cgroup": "5:cpu:/\n4:memory:/docker/a\n",
                "sys/fs/cgroup/memory/memory.limit_in_bytes": "700000\n",
                "sys/fs/cgroup/memory/memory.usage_in_bytes": "400000\n",
            },
            300_000,
        ),
    ],
)
def test_the_default_budget_follows_the_machine_and_the_container(files, room, tmp_path):
    for name, text in {"proc/meminfo": "MemTotal: 9000 kB\nMemAvailable:  2000 kB\n", **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert machine.memory_budget(str(tmp_path)) == room * 4 // 5


@pytest.mark.parametrize(
    "terminal, setting, delay, shown",
    [
        (True, "auto", 0, True),
        (True, "auto", 60, False),
        (False, "auto", 0, False),
        (False, True, 0, True),
        (True, False, 0, False),
    ],
)
def test_progress(terminal, setting, delay, shown, monkeypatch):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "DELAY", delay)
    with configure(progress=setting):
        labeled(reference.box(2, 120)).order_polynomial()
    assert ("The order polynomial" in stream.getvalue()) == shown == bool(stream.getvalue())
