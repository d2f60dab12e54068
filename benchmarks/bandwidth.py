"""The sweep's inner loop beside the machine's memory bandwidth, on one core with eight primes."""

from harness import box, seconds, shuffled
from sage_labeled_posets import configure
from sage_labeled_posets._algorithms import lattice
from sage_labeled_posets._arithmetic.modular import Basis
from sage_labeled_posets._native._kernel import Maps
from sage_labeled_posets._runtime.work import Work

BYTES_PER_COVER = 3 * 32  # two vectors read, and one written


def run():
    source, target = bytearray(b"1") * 2**29, memoryview(bytearray(b"0") * 2**29)
    rate = max(
        2 * len(source) / seconds(lambda: target.__setitem__(slice(None), source))[0] for _ in range(5)
    )
    print(f"Copying 512 MiB reads and writes {rate / 1e9:.0f} GB/s")
    primes = Basis(240).ring
    for name, sides, passes in [
        ("[7]x[7]", (7, 7), 5000),
        ("[10]x[10]", (10, 10), 200),
        ("B6", (2,) * 6, 30),
    ]:
        with configure(threads=1), Work("the benchmark"):
            ideals = lattice.build(shuffled(box(*sides))._diagram)
            covers = ideals.covers()
            each = seconds(lambda L=ideals, m=passes: L.sweep(Maps(primes, [m])))[0] / passes / covers
        moved = BYTES_PER_COVER / each
        print(
            f"{name}: {32 * ideals.ideals() / 1e6:.1f} MB of vectors, {each * 1e9:.2f} ns a cover, "
            f"{moved / 1e9:.0f} GB/s, which is {moved / rate:.1f} times the copy"
        )
