"""The gate's defaults and choices. The command line reads them without importing the gate."""

EXAMPLES = 3000
TIME_LIMIT = 60.0
MAX_POINTS = 5200
MAX_K = 8
SPACES = ("any", "coordinates", "euclidean", "distances")
