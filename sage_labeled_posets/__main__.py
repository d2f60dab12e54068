"""``python -m sage_labeled_posets`` is the command line."""

import sys

from ._cli import main

if __name__ == "__main__":
    sys.exit(main())
