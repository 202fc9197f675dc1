"""Faulty solvers for SoR."""

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from sorverify import Instance

from .common import NORMS, Balls, among, approximate, exact, grow, metric_name, remeasure


def flat_map_projection(instance: Instance, epsilon: float) -> Balls:
    """Clusters latitudes and longitudes on a flat map, which is cut at the date line."""
    if instance.points is None or metric_name(instance) != "haversine":
        return approximate(instance, epsilon)
    latitude, longitude = np.radians(instance.points).T
    plane = 6371.0 * np.column_stack([longitude * np.cos(latitude.mean()), latitude])
    proxy = Instance.from_points(plane, k=instance.k)
    return remeasure(instance, proxy, approximate(proxy, epsilon))


def single_precision_points(instance: Instance, epsilon: float) -> Balls:
    """Clusters float32 coordinates without centering them, so a large offset erases the detail."""
    if instance.points is None or metric_name(instance) not in NORMS:
        return approximate(instance, epsilon)
    compact = instance.points.astype(np.float32)
    proxy = Instance.from_points(compact, metric_name(instance), k=instance.k)
    return remeasure(instance, proxy, approximate(proxy, epsilon))


def principal_components(instance: Instance, epsilon: float) -> Balls:
    """Clusters on eight principal components, as if PCA preserved every distance."""
    points = instance.points
    if points is None or metric_name(instance) != "euclidean" or points.shape[1] <= 8:
        return approximate(instance, epsilon)
    centered = points - points.mean(axis=0)
    axes = np.linalg.svd(centered, full_matrices=False)[2][:8]
    proxy = Instance.from_points(centered @ axes.T, k=instance.k)
    return remeasure(instance, proxy, approximate(proxy, epsilon))


def uniform_sample(instance: Instance, epsilon: float) -> Balls:
    """Takes a uniform sample of 200 points for a coreset, which can miss a remote point."""
    if instance.n <= 200:
        return approximate(instance, epsilon)
    sample = np.sort(np.random.default_rng(0).choice(instance.n, 200, replace=False))
    return grow(instance, among(instance, sample, epsilon))


def neighbor_graph_shortcut(instance: Instance, epsilon: float) -> Balls:
    """Takes the components of the 5-nearest-neighbor graph for the clusters if there are k."""
    n, distances = instance.n, instance.distances
    nearest = np.argsort(distances, axis=1, kind="stable")[:, :6]
    linked = np.zeros((n, n))
    np.put_along_axis(linked, nearest, 1.0, axis=1)
    count, labels = connected_components(csr_matrix(linked), directed=False)
    if count != instance.k:
        return approximate(instance, epsilon)
    balls = []
    for label in range(count):
        members = np.flatnonzero(labels == label)
        reach = distances[np.ix_(members, members)].max(axis=1)
        balls.append((int(members[reach.argmin()]), float(reach.min())))
    return balls


def net_scaled_by_diameter(instance: Instance, epsilon: float) -> Balls:
    """Thins the points to a net whose mesh is a share of the diameter, and not of the optimum."""
    distances = instance.distances
    mesh = epsilon * distances.max() / (1000 * instance.k)
    net: list[int] = []
    for point in range(instance.n):
        if not net or distances[point, net].min() > mesh:
            net.append(point)
    return grow(instance, among(instance, net, epsilon / 2))


def nearest_center_assignment(instance: Instance, epsilon: float) -> Balls:
    """Sends each point to its nearest optimal center, as if that could not hurt a sum of radii."""
    centers = [center for center, _ in exact(instance)]
    rows = instance.distances[centers]
    owner = rows.argmin(axis=0)
    return [(c, float(rows[i, owner == i].max(initial=0.0))) for i, c in enumerate(centers)]


def radii_from_numpy_norm(instance: Instance, epsilon: float) -> Balls:
    """Tightens radii with numpy's norm, which sums eight or more axes in another order."""
    balls = approximate(instance, epsilon)
    if instance.points is None or metric_name(instance) not in NORMS:
        return balls
    order = {"euclidean": 2.0, "manhattan": 1.0, "chebyshev": np.inf}[metric_name(instance)]
    tightened = []
    for center, radius in balls:
        offsets = instance.points[instance.row(center) <= radius] - instance.points[center]
        tightened.append((center, float(np.linalg.norm(offsets, order, axis=1).max())))
    return tightened
