"""Lemmas that Z3 proves."""
