"""The time and the memory of `batten tessellate` on an SVG of 200,000 short paths.

    large_drawing.py BATTEN
"""

import random
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "jobs"))

from process import run  # noqa: E402

PATHS = 200000
ROUNDS = 3  # of which the fastest counts
JOBS = [["out.svg"], ["out.svg", "--tolerance", "0.1"], ["out.csv"], ["out.dxf", "--join"]]


def write_drawing(path: Path) -> None:
    draw = random.Random(1).randrange
    with path.open("w") as file:
        file.write('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1000 1000">\n')
        for _ in range(PATHS):
            steps = " ".join(str(draw(-200, 200) / 10) for _ in range(6))
            file.write(f'<path d="M{draw(1000)} {draw(1000)}c{steps}"/>\n')
        file.write("</svg>\n")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "in.svg")
        write_drawing(source)
        size = source.stat().st_size
        print(f"{size / 1e6:.1f} MB\n")
        print("| Output | Seconds | MB | Times the file |\n|---|---|---|---|")
        for name, *options in JOBS:
            command = [sys.argv[1], "tessellate", source, "-o", Path(folder, name), *options]
            cost = min((run(command) for _ in range(ROUNDS)), key=lambda cost: cost.wall)
            if cost.status != 0:
                sys.exit(f"batten failed on {name}")
            print(f"| `{' '.join([name, *options])}` | {cost.wall:.2f} | {cost.memory / 1e6:.0f} "
                  f"| {cost.memory / size:.1f} |")


if __name__ == "__main__":
    main()
