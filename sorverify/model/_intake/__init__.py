"""Guessing and mending what users hand over. The checker never imports this."""
