"""Instances for the gate, campaigns and `strategies`."""
