"""`make bench` runs them all. Speeds are ratios within one run; docs/performance.md has them."""

import os

# Before NumPy loads, so that neither side gains or loses by threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
