"""The project's own JSON formats."""
