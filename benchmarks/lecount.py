"""Counts linear extensions beside lecount: ``python benchmarks/lecount.py PROGRAM INSTANCE ...``.

The program is ``solutions/lecount`` of ttalvitie/le-counting-practice, and ``instances/gen.py`` there makes
the instances. Only those count that take lecount 0.5 to 15 s. With ``--omega`` in place of the program, it
times the order polynomial of each instance, such as the gridtrees of mkhkoivi/countle.
"""

import statistics
import subprocess
import sys
from pathlib import Path

from harness import report, seconds
from sage_labeled_posets import LabeledPoset
from sage_labeled_posets._runtime import settings


def read(path):
    return LabeledPoset.from_file(path, "natural", input_format="matrix")


def compare(program, paths):
    ratios = []
    print(f"lecount runs on 1 core, and we run on {settings.threads()}")
    for path in paths:
        command = [program, path, "--algorithm=dp", "--quiet"]
        try:
            theirs, output = seconds(
                lambda c=command: subprocess.run(c, capture_output=True, timeout=15).stdout
            )
        except subprocess.TimeoutExpired:
            continue
        if theirs >= 0.5:
            ours, count = seconds(read(path).number_of_linear_extensions)
            assert count == int(output.split()[-1])
            ratios.append(ours / theirs)
            print(
                f"{Path(path).stem:<36} lecount {theirs:6.2f} s, ours {ours:6.2f} s",
                flush=True,
            )
    mean = statistics.geometric_mean(ratios)
    print(f"{len(ratios)} instances: geometric mean {mean:.2f} (target 1/3), worst {max(ratios):.2f} (1)")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    if sys.argv[1] != "--omega":
        compare(sys.argv[1], sys.argv[2:])
    else:
        for instance in sys.argv[2:]:
            report(f"Omega of {Path(instance).stem}", seconds(read(instance).order_polynomial)[0], None)
