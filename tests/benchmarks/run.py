"""The benchmark: `python tests/benchmarks/run.py [AREA …]` prints a table for each area."""

import importlib
import sys
from pathlib import Path

AREAS = sorted(
    path.stem.removesuffix("_speed") for path in Path(__file__).parent.glob("*_speed.py")
)


def lines(area, toy=False):
    for measurement in importlib.import_module(f"benchmarks.{area}_speed").MEASUREMENTS:
        yield from measurement(toy)


if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parent.parent))
    for area in sys.argv[1:] or AREAS:
        print(f"\n## {area}\n\n| job | exactinterp | peer | ratio |\n| --- | --- | --- | --- |")
        for line in lines(area):
            print(f"| {' | '.join(line)} |", flush=True)
