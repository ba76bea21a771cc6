"""``python -m actuarial_edu``, the same as the ``actuarial-edu`` command."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
