"""Censuses and searches through the command line, on two cores."""

import json
import subprocess
import sys

from harness import report, seconds


def command(text, target):
    arguments = [sys.executable, "-m", "sage_labeled_posets", *text.split(), "--threads=2", "--format=json"]
    taken, output = seconds(lambda: subprocess.check_output(arguments))
    report(text, taken, target)
    result = json.loads(output)
    print(f"    {result['total'] / taken / 2:,.0f} posets a second on each core")
    return result


def run():
    assert command("census posets 10 --invariant order_polynomial", 6)["total"] == 2_567_284
    assert command("search posets 10 --fails real_rooted", 20) == {"total": 2_567_284, "found": []}
    command("search posets 11 --fails real_rooted", None)
    measure = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL); "
    measure += "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 / 1e9)"
    census = [sys.executable, "-m", "sage_labeled_posets", "census", "posets", "10", "--threads=2"]
    largest = float(subprocess.check_output([sys.executable, "-c", measure, *census]))
    print(f"The largest of the census's three processes peaks at {largest:.2f} GB (target 2 GB in all)")
