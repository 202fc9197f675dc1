"""Obligations that are met by running code, on every small case or on chosen ones."""
