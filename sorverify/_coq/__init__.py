"""The Coq development, and the code that runs `coqc` on it."""
