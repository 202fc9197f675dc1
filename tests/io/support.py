import io
import json

import numpy as np

POINTS = [[10, 20], [13, 24], [7, 16], [60, 70.5]]


def rows(template, points=POINTS, first=1):
    """A line per point, with {i}, {x}, {y} and the class {c}."""
    lines = (template.format(i=i, x=x, y=y, c=i % 2) for i, (x, y) in enumerate(points, first))
    return "\n".join(lines) + "\n"


def written(write, *arguments, **keywords):
    """The bytes that a library's function writes to the file that it takes first."""
    write(file := io.BytesIO(), *arguments, **keywords)
    return file.getvalue()


def pairs(values):
    return "".join(" ".join(map(str, row)) + "\n" for row in np.asarray(values).tolist())


def geojson(*geometries, properties=(), **more):
    features = [
        {
            "type": "Feature",
            "geometry": each,
            "properties": [*properties, None][min(i, len(properties))],
        }
        for i, each in enumerate(geometries)
    ]
    return json.dumps({"features": features, "type": "FeatureCollection", **more})


def point(*position):
    return {"type": "Point", "coordinates": list(position)}
