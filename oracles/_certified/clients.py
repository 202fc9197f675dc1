"""The points that need cover, and how many of each color may go without."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sorverify.model import Instance
from sorverify.model._arrays import Indices, Mask


class Clients:
    def __init__(self, instance: Instance) -> None:
        self.mask: Mask = instance.clients.mask
        lenient = [demand for demand in instance.demands if demand.budget]
        #: For each color that may have outliers, how many.
        self.budgets = [min(demand.budget, len(demand.clients)) for demand in lenient]
        #: For each point its place in `budgets`, or -1 if it is never an outlier.
        self.color: Indices = np.full(instance.n, -1)
        for color, demand in enumerate(lenient):
            self.color[demand.clients] = color

    def largest(self, points: Indices, values: NDArray[Any]) -> Indices:
        """The places of the largest values, as many of each color as may be outliers."""
        places = [points[:0]]
        for color, budget in enumerate(self.budgets):
            among = np.flatnonzero(self.color[points] == color)
            if len(among) > budget:
                among = among[np.argpartition(values[among], -budget)[-budget:]]
            places.append(among)
        return np.concatenate(places)

    def in_excess(self, points: Indices, uncovered: Mask) -> Indices:
        """The places of the uncovered clients whose color has too many of them."""
        places = np.flatnonzero(uncovered & self.mask[points])
        if not self.budgets:
            return places
        colors = self.color[points[places]] + 1
        over = np.bincount(colors, minlength=len(self.budgets) + 1) > [0, *self.budgets]
        return places[over[colors]]

    def without_outliers(self, some: Mask, values: NDArray[Any]) -> Mask:
        """The clients among these, less the outliers, which are those of the largest values."""
        kept: Mask = some & self.mask
        if self.budgets:
            points = np.flatnonzero(kept)
            kept[points[self.largest(points, values[points])]] = False
        return kept
