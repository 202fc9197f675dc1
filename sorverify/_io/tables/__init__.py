"""From cells to points, a matrix or edges, whichever format held the cells."""
