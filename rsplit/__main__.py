"""``python -m rsplit``."""

import sys

from rsplit.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
