"""Markdown tables of a run."""

import statistics
from typing import Iterable, Optional

from binary import Figures

Workload = dict[str, Figures]  # by contender
Run = dict[str, Workload]
LEAST_LEAD, MOST_LAG = 4, 1.1
ONE_THREAD = ("batten_avx2", "batten_avx512", "batten_neon", "batten_scalar", "batten_de_boor",
              "batten_avx2_de_boor", "batten_avx512_de_boor")


def is_loop(contender: str) -> bool:
    return contender.startswith("loop_")


def is_peer(contender: str) -> bool:
    """A library. The plain loops are set beside Batten on their own."""
    return not contender.startswith("batten") and contender != "floor" and not is_loop(contender)


def fastest_peer(workload: Workload) -> str:
    return min(filter(is_peer, workload), key=lambda name: workload[name]["ns"], default="")


def quotient(workload: Workload, over: str, under: str) -> Optional[float]:
    known = over in workload and under in workload
    return workload[over]["ns"] / workload[under]["ns"] if known else None


def lead(workload: Workload, contender: str = "batten") -> Optional[float]:
    return quotient(workload, fastest_peer(workload), contender)


def fastest_loop(workload: Workload) -> str:
    return min(filter(is_loop, workload), key=lambda name: workload[name]["ns"], default="")


def lead_over_loop(workload: Workload, contender: str = "batten") -> Optional[float]:
    return quotient(workload, fastest_loop(workload), contender)


def lead_over_all(workload: Workload) -> Optional[float]:
    return min(filter(None, [lead(workload), lead_over_loop(workload)]), default=None)


def digits(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.1f}" if value >= 10 else f"{value:.2f}"


def times(ratio: Optional[float]) -> str:
    return f"{digits(ratio)}×" if ratio else ""


def duration(ns: float) -> str:
    scale, unit = (1e6, "ms") if ns >= 1e6 else (1e3, "µs") if ns >= 1e3 else (1, "ns")
    return f"{digits(ns / scale)} {unit}"


def remarks(figures: Figures) -> str:
    notes = []
    if "frame_p99_ms" in figures:
        notes.append("frames: median {frame_median_ms:.2f} ms, 99% {frame_p99_ms:.2f} ms")
    if figures.get("peak_mb", 0) >= 0.1:
        notes.append("peak {peak_mb:.1f} MB")
    return ", ".join(notes).format(**figures)


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    columns = [column for column in zip(header, *rows) if any(column[1:])]
    lines = [" | ".join(cells) for cells in zip(*columns)]
    lines.insert(1, " | ".join("---" for _ in columns))
    return "\n".join(f"| {line} |" for line in lines)


def details(run: Run) -> str:
    return table(
        ["Workload", "Contender", "Time an item", "Speed over fastest peer", "Over plain loop",
         "Time over floor", ""],
        ([name, contender, duration(figures["ns"]), times(lead(workload, contender)),
          times(lead_over_loop(workload, contender)),
          times(quotient(workload, contender, "floor")), remarks(figures)]
         for name, workload in run.items() for contender, figures in sorted(workload.items())))


def overview(run: Run) -> str:
    return table(
        ["Workload", "Batten", "Fastest peer", "Speed over it", "Over plain loop",
         "Time over floor", "Two threads", ""],
        ([name, duration(w["batten"]["ns"]),
          f"{peer} {duration(w[peer]['ns'])}" if (peer := fastest_peer(w)) else "", times(lead(w)),
          times(lead_over_loop(w)), times(quotient(w, "batten", "floor")),
          times(quotient(w, "batten", "batten_2_threads")), remarks(w["batten"])]
         for name, w in run.items()))


def variants(run: Run) -> str:
    return table(
        ["Speed over fastest peer", *(name.removeprefix("batten_") for name in ONE_THREAD)],
        (row for name, w in run.items()
         if any((row := [name, *(times(lead(w, variant)) for variant in ONE_THREAD)])[1:])))


def default_lag(workload: Workload) -> float:
    """The time with all options at their defaults, over the best with any set. The same on one
    thread counts too, or a gain from threads would hide a poor choice of kernel or method."""
    explicit = ("batten", "batten_1_thread", "batten_2_threads", *ONE_THREAD)
    return max(*(quotient(workload, "batten_default", name) or 0 for name in explicit),
               *(quotient(workload, "batten", name) or 0 for name in ONE_THREAD))


def close_contenders(workload: Workload) -> list[str]:
    """Those that could be the fastest peer, or Batten's fastest choice, in another round."""
    peer = workload.get(fastest_peer(workload), workload["batten"])
    # A peer's first round can be far off its best, unless it ran long enough to settle.
    settled = peer["ns"] * peer["items"] > 1e8
    peer_limit, own_limit = (1.3 if settled else 6) * peer["ns"], 1.7 * workload["batten"]["ns"]
    return [name for name, figures in workload.items() if name != "floor" and (
        name in ("batten_default", fastest_loop(workload))
        or figures["ns"] <= (peer_limit if is_peer(name) else own_limit))]


def near_a_limit(workload: Workload) -> bool:
    return (lead(workload) or 0) < 1.2 * LEAST_LEAD or default_lag(workload) > 1.05


def matrix_summary(run: Run) -> str:
    groups: dict[str, Run] = {}
    for name, workload in run.items():
        groups.setdefault(name.split("/")[1], {})[name.split("/")[2]] = workload
    rows = []
    for group, cells in groups.items():
        leads = sorted((lead(w) or 0, name) for name, w in cells.items())
        lags = sorted((default_lag(w), name) for name, w in cells.items())
        loops = sorted(filter(None, map(lead_over_loop, cells.values())))
        rows.append([
            group, str(len(cells)), times(statistics.median(x for x, _ in leads)),
            f"{times(leads[0][0])} {leads[0][1]}", str(sum(x < LEAST_LEAD for x, _ in leads)),
            f"{times(statistics.median(loops))}, {times(loops[0])}" if loops else "",
            str(sum(x > MOST_LAG for x, _ in lags)), f"{times(lags[-1][0])} {lags[-1][1]}"])
    return table(["Group", "Cells", "Median speed over fastest peer", "Worst cell", "Under 4×",
                  "Over plain loop: median, worst", "Defaults over 10% behind",
                  "Defaults' worst time over the best"], rows)
