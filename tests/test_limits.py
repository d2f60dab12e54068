"""The memory budget and interrupts."""

import pytest

import reference
from helpers import labeled, run_python
from sage_labeled_posets import TooLargeError, configure, operators
from sage_labeled_posets._engine import settings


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


def test_interrupts_stop_the_kernel():
    # Each call would run for minutes; benchmarks/ measures how soon it stops.
    output = run_python("""
        import os, random, signal, threading
        import reference
        from helpers import labeled
        P = labeled(reference.relabeled(reference.box(3, 300), random.Random(1)))
        from cysignals.alarm import alarm, AlarmInterrupt
        try:
            alarm(0.5)
            P.order_polynomial()
        except AlarmInterrupt:
            print("alarm")
        try:
            threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
            P.order_polynomial()
        except KeyboardInterrupt:
            print("Ctrl-C")
        print(labeled(reference.box(3, 3)).number_of_maps(2))
    """)
    assert output.split() == ["alarm", "Ctrl-C", "20"]
