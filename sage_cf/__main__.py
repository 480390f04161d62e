"""Run the command line as ``python -m sage_cf``."""

import sys

from sage_cf.cli.main import main

sys.exit(main())
