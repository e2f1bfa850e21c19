"""A run as an SVG chart: each contender's time for each workload, on a logarithmic scale."""

import math
from html import escape

import tables

LEFT, DECADE, TOP, ROW = 230, 130, 58, 19
KINDS = {"Batten": "#1b6cb3", "Batten, other ways": "#9cc3e6", "libraries": "#d9641e",
         "plain loop": "#3a9a52", "floor": "#888"}


def kind_of(contender: str) -> str:
    if tables.is_peer(contender):
        return "libraries"
    if tables.is_loop(contender):
        return "plain loop"
    return {"batten": "Batten", "floor": "floor"}.get(contender, "Batten, other ways")


def text(x: float, y: float, anchor: str, words: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'


def dot(x: float, y: float, kind: str) -> str:
    return f'<circle cx="{x:.1f}" cy="{y}" r="4.5" fill="{KINDS[kind]}" fill-opacity="0.85"/>'


def chart(run: tables.Run) -> str:
    """Workloads with a peer, apart from those whose items are far slower than points."""
    rows = {name: w for name, w in run.items() if tables.lead(w) and w["batten"]["ns"] < 200}
    width, height = LEFT + 4 * DECADE + 70, TOP + ROW * len(rows) + 8
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
             'font-family="sans-serif" font-size="12">',
             '<rect width="100%" height="100%" fill="white"/>',
             text(LEFT - 30, TOP - 18, "end", "ns an item")]
    for i, kind in enumerate(KINDS):
        x = LEFT + DECADE * i
        parts += [dot(x, 14, kind), text(x + 9, 18, "start", kind)]
    for decade in range(5):
        x = LEFT + decade * DECADE
        parts += [f'<path d="M{x} {TOP - 12}V{height}" stroke="#ddd"/>',
                  text(x, TOP - 18, "middle", f"{10.0 ** (decade - 1):g}")]
    for i, (name, workload) in enumerate(rows.items()):
        y = TOP + ROW * i
        parts += [text(LEFT - 30, y + 4, "end", name),
                  text(width - 8, y + 4, "end", tables.times(tables.lead(workload)))]
        for contender in sorted(workload, reverse=True):
            place = min(max(math.log10(workload[contender]["ns"]) + 1, -0.15), 4.1)
            parts.append(dot(LEFT + DECADE * place, y, kind_of(contender)))
    return "\n".join([*parts, "</svg>\n"])
