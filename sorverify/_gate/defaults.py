"""The gate's defaults and choices. The command line reads them without importing the gate."""

EXAMPLES = 2000
TIME_LIMIT = 60.0
MAX_POINTS = 5200
MAX_K = 24
NUMBERS = ("ordinary", "exact", "extreme")
