"""The integer program, through PuLP."""
