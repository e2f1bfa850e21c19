"""The outcome of a regression run: its exit status, and its text, JSON and Markdown."""

import json
from dataclasses import asdict, dataclass, field

from ratios import RISK, Pair, Result

PASSED, SLOWER, NOT_COMPARED = 0, 1, 2  # exit statuses
MOST_NAMED = 3  # in the verdict, which is one line
CONFIDENCE = f"{1 - RISK:.1%} interval"


def change(ratio: float) -> str:
    return f"{ratio - 1:+.1%}"


def worst_of(results: list[Result]) -> str:
    ranked = sorted(results, key=lambda r: -r.ratio)
    named = ", ".join(f"{r.name} {change(r.ratio)}" for r in ranked[:MOST_NAMED])
    return named + (f" and {len(ranked) - MOST_NAMED} more" if len(ranked) > MOST_NAMED else "")


@dataclass
class Comparison:
    unit: str
    threshold: float
    results: list[Result]
    unmatched: list[str]
    counts: dict[str, Pair] = field(default_factory=dict)  # instructions, beside times

    def judged(self, *verdicts: str) -> list[Result]:
        return [r for r in self.results if r.verdict(self.threshold) in verdicts]

    def status(self) -> int:
        if self.judged("slower"):
            return SLOWER
        return NOT_COMPARED if self.judged("unsure") else PASSED

    def verdict(self) -> str:
        slower, unsure, faster = map(self.judged, ("slower", "unsure", "faster"))
        total, limit = len(self.results), f"{100 * self.threshold:g}%"
        if slower:
            parts = [f"SLOWER. {len(slower)} of {total} over {limit}: {worst_of(slower)}"]
            parts += [f"{len(unsure)} unsure"] if unsure else []
        elif unsure:
            parts = [f"UNDECIDED. {len(unsure)} of {total} may be over {limit}: {worst_of(unsure)}",
                     "raise --budget or --rounds, or narrow --filter"]
        else:
            parts = [f"PASS. None of {total} is over {limit} slower"]
        parts += [f"{len(faster)} faster"] if faster else []
        parts += [f"{len(self.unmatched)} on one side only"] if self.unmatched else []
        parts += ["by instructions, not time"] if self.unit == "instructions" else []
        return f"Verdict: {'; '.join(parts)}."

    def instruction_ratio(self, name: str) -> float | None:
        return self.counts[name][1] / self.counts[name][0] if name in self.counts else None

    def text(self) -> str:
        width = max(len(r.name) for r in self.results)
        return "\n".join([
            f"{self.unit:{width}} {'base':>12} {'new':>12}  ratio  {CONFIDENCE}",
            *(f"{r.name:{width}} {r.base:12.2f} {r.new:12.2f}  {r.ratio:.3f}  "
              f"{r.low:.3f} to {r.high:.3f}  {r.verdict(self.threshold)}" for r in self.results),
            *(f"{name} is on one side only" for name in self.unmatched),
            self.verdict()])

    def json(self) -> str:
        rows = [{**asdict(r), "verdict": r.verdict(self.threshold),
                 "instruction_ratio": self.instruction_ratio(r.name)} for r in self.results]
        return json.dumps({"unit": self.unit, "threshold": self.threshold, "benchmarks": rows,
                           "unmatched": self.unmatched, "status": self.status(),
                           "verdict": self.verdict()}, indent=1) + "\n"

    def markdown_table(self, results: list[Result]) -> str:
        timed = self.unit != "instructions"
        columns = ["Benchmark", f"Base, {self.unit}", f"New, {self.unit}", "Change",
                   *([CONFIDENCE, "Instructions"] if timed else []), "Verdict"]
        rows = [columns, ["---", *["---:"] * (len(columns) - 2), "---"]]
        for r in results:
            verdict, counted = r.verdict(self.threshold), self.instruction_ratio(r.name)
            spread = [f"{change(r.low)} to {change(r.high)}", change(counted) if counted else ""]
            rows.append(["`" + r.name.replace("|", r"\|") + "`",
                         *(f"{value:,.{2 if timed else 0}f}" for value in (r.base, r.new)),
                         change(r.ratio), *(spread if timed else []),
                         f"**{verdict}**" if verdict == "slower" else verdict])
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    def markdown(self) -> str:
        """What a reviewer must see comes first, worst on top. The rest is folded away."""
        notable = sorted(self.judged("slower", "unsure", "faster"), key=lambda r: -r.ratio)
        same = self.judged("same")
        blocks = [self.verdict()]
        if notable:
            blocks.append(self.markdown_table(notable))
        if same:
            blocks += [f"<details><summary>{len(same)} within the threshold</summary>",
                       self.markdown_table(same), "</details>"]
        if self.unmatched:
            blocks.append("On one side only: " + ", ".join(f"`{name}`" for name in self.unmatched))
        return "\n\n".join(blocks) + "\n"
