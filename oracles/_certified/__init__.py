"""The oracle that proves its answer."""
