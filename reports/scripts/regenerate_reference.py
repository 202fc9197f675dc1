"""Run the reference campaign and store its results, and draw the README's picture."""

import cmath
import shutil
import sys
from pathlib import Path
from random import Random

import sorverify

ROOT = Path(__file__).resolve().parents[2]
STORED = ROOT / "reports" / "reference"
# (center, radius, points)
TOWNS = [(0j, 190, 110), (900 + 420j, 130, 60), (950 - 200j, 85, 30), (200 + 620j, 60, 15)]


def store_reference() -> None:
    result = sorverify.run_campaign(
        ROOT / "reports" / "reference.toml", ROOT / "build" / "reference"
    )
    print(result)
    if not result:
        sys.exit("The reference campaign must pass before its results are stored.")
    if (STORED / "results.json").exists():
        print(f"\nAgainst the results stored until now:\n{sorverify.compare(STORED, result.out)}")
    STORED.mkdir(exist_ok=True)
    for name in ("results.json", "summary.md"):
        shutil.copyfile(result.out / name, STORED / name)


def draw_picture() -> None:
    draw = Random(3)
    places = [
        center + cmath.rect(radius * draw.random() ** 0.6, draw.uniform(0, cmath.tau))
        for center, radius, count in TOWNS
        for _ in range(count)
    ]
    points = [(round(place.real), round(place.imag)) for place in places]
    instance = sorverify.Instance.from_points(points, k=len(TOWNS))
    result = sorverify.verify(instance, "fpt", oracle="certified", exact=True)
    sorverify.plot(result, ROOT / "docs" / "balls.png")


if __name__ == "__main__":
    store_reference()
    draw_picture()
