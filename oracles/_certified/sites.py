"""An instance, in the form in which the search asks about it."""

from sorverify.model import Instance, MatrixMetric, Metric

from .centers import Centers
from .clients import Clients

#: Up to here, looking a distance up saves more than computing all of them costs.
MAX_TABULATED_POINTS = 1000


class Sites:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.centers, self.clients = Centers(instance), Clients(instance)
        self.metric: Metric = instance.metric
        if instance.n <= MAX_TABULATED_POINTS and not isinstance(self.metric, MatrixMetric):
            self.metric = MatrixMetric(self.metric.block(range(instance.n)))
