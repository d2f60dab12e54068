"""The command line, ``labeled-posets``. It needs no Sage."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence

from .. import __version__
from .._engine.work import TooLargeError
from . import compute, survey


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    parser = argparse.ArgumentParser(prog="labeled-posets", description="Exact invariants of labeled posets.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    compute.register(commands)
    survey.register(commands)
    options = parser.parse_args(arguments)
    sys.set_int_max_str_digits(0)
    try:
        options.run(options)
        sys.stdout.flush()
    except BrokenPipeError:  # as with "| head"
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, TypeError, OSError, TooLargeError) as error:
        notes = "".join(f" ({note})" for note in getattr(error, "__notes__", ()))
        print(f"labeled-posets: error: {_in_flags(str(error))}{notes}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("labeled-posets: interrupted", file=sys.stderr)
        return 130
    return 0


_FLAGS = {
    "labeling='natural', labeling='strict', a dict or a function as labeling, label_order=, or strict=": (
        "--labeling natural or --labeling strict"
    ),
    "configure(max_memory=...)": "--max-memory",
    " (input_format= in Python)": "",
}


def _in_flags(message: str) -> str:
    """Word the way out of an error in flags, where the message gives it in Python."""
    for python, flag in _FLAGS.items():
        message = message.replace(python, flag)
    return message
