"""A file per format, which also recognises it. `graphs` and `arrays` hold what several share."""
