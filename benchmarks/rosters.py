"""Races Shiftwright on one core against CP-SAT on every core, and writes the table and chart of the docs.

    python -m benchmarks.rosters DATA [--seconds 60] [--only 8,ward] [--no-rival] [--out docs]

DATA holds curtois-qu/Instance<n>.txt from schedulingbenchmarks.org, and any rosters as JSON files.
"""

import argparse
import json
import os
import platform
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from benchmarks.roster_runs import JOINT
from shiftwright.problem.result import Json

ROOT = Path(__file__).parent.parent
BEGIN, END = "<!-- roster results: written by make bench -->", "<!-- end of roster results -->"
EARLY = 5  # seconds
LARGEST = "24"  # its best known value is not proved, so it stays out of the means

BEST_KNOWN = {
    "1": 607, "2": 828, "3": 1001, "4": 1716, "5": 1143, "7": 1056, "8": 1300, "10": 4631, "12": 4040,
    "13": 1348, "15": 3828, "16": 3225, "19": 3149, "20": 4769, "22": 30241, "24": 40439,
}  # fmt: skip


def instances(data: Path) -> dict[str, str]:
    numbered = {
        int(file.stem.removeprefix("Instance")): file for file in data.glob("curtois-qu/Instance*.txt")
    }
    files = {str(number): str(numbered[number]) for number in sorted(numbered)}
    for file in sorted(data.glob("*.json")):
        files[file.stem] = str(file)
        if file.stem.startswith("ward"):
            files[file.stem + JOINT] = str(file) + JOINT
    return files


def run(solver: str, file: str, seconds: float) -> Json:
    command = [sys.executable, "-m", "benchmarks.roster_runs", solver, file, str(seconds)]
    try:
        done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, timeout=3 * seconds + 60, check=True)
    except subprocess.SubprocessError as error:
        if solver == "product":
            raise
        late = isinstance(error, subprocess.TimeoutExpired)
        return {"objective": None, "trace": [], "note": "did not stop" if late else "crashed"}
    return dict(json.loads(done.stdout))


def gap(name: str, result: Json, seconds: float = float("inf")) -> float | None:
    """To the best known, in percent."""
    found = [objective for at, objective in result["trace"] if at <= seconds]
    return 100 * (min(found) / BEST_KNOWN[name] - 1) if found and name in BEST_KNOWN else None


def shown(figure: float | None, form: str, unit: str = "") -> str:
    return "" if figure is None else f"{figure:{form}}{unit}"


def table_row(name: str, ours: Json, theirs: Json | None) -> str:
    objective = ours["objective"]
    own_gap = 100 * (1 - ours["bound"] / objective) if objective else None
    cells = [
        name,
        " x ".join(map(str, ours["size"])),
        shown(BEST_KNOWN.get(name), "d"),
        shown(objective, "g") or "none",
        shown(gap(name, ours), ".2f", "%"),
        shown(gap(name, ours, EARLY), ".2f", "%"),
        f"optimal in {ours['seconds']:.1f} s" if ours["proved"] else shown(own_gap, ".2f", "%"),
        shown(ours["trace"][0][0] if ours["trace"] else None, ".1f", " s"),
        f"{ours['megabytes']:.0f} MB",
        "not run" if theirs is None else shown(theirs["objective"], "g") or theirs.get("note", "none"),
    ]
    return f"| {' | '.join(cells)} |"


def report(results: Json, seconds: float) -> Iterator[str]:
    yield f"Measured at {seconds:g} s on {processor()}, {os.cpu_count()} cores.\n"
    yield (
        f"| roster | weeks x people x shifts | best known | Shiftwright | gap | gap at {EARLY} s "
        "| to own bound | first roster | memory | CP-SAT |"
    )
    yield "| --- " * 10 + "|"
    yield from (table_row(name, pair["product"], pair.get("rival")) for name, pair in results.items())
    counted = {
        name: pair["product"] for name, pair in results.items() if name in BEST_KNOWN and name != LARGEST
    }
    final, early = ([gap(name, ours, at) for name, ours in counted.items()] for at in (float("inf"), EARLY))
    if counted and None not in final + early:
        yield (
            f"\nOver the {len(counted)} numbered rosters other than {LARGEST}, the mean gap is "
            f"{mean(final):.2f}%, the largest {max(final):.2f}%, "
            f"and the mean at {EARLY} s {mean(early):.2f}%."
        )
    if any(name.endswith(JOINT) for name in results):
        yield f"\n`{JOINT}` adds hard and soft `fair`, `apart` and `accompanied` rules to the ward."
    yield "\n![Gap to the best known value over time](images/roster-gap.png)"


def processor() -> str:
    about = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", about.read_text()) if about.exists() else None
    return named[1] if named else platform.machine()


def draw(results: Json, seconds: float, file: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 4), dpi=110, layout="constrained")
    sides = ("product", "Shiftwright, one core", "#1f6fb2"), ("rival", "CP-SAT, all cores", "#c2571a")
    known = {name: pair for name, pair in results.items() if name in BEST_KNOWN}
    for axes, (solver, title, colour) in zip(figure.subplots(1, 2, sharey=True), sides, strict=True):
        traces = {name: pair[solver]["trace"] for name, pair in known.items() if solver in pair}
        for name, trace in traces.items():
            steps = [(at, gap(name, {"trace": trace}, at)) for at, _ in trace]
            if steps:
                steps.append((max(seconds, steps[-1][0]), steps[-1][1]))
                axes.step(*zip(*steps, strict=True), where="post", color=colour, alpha=0.55, linewidth=1.2)
        axes.set_title(
            f"{title}: a roster for {sum(map(bool, traces.values()))} of {len(traces)}", fontsize=10
        )
        axes.set(xscale="log", xlim=(0.1, seconds), xlabel="seconds")
        axes.set_yscale("symlog", linthresh=0.1)
        axes.set_ylim(-0.01, 3000)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_major_formatter("{x:g}%")
        axes.minorticks_off()
        axes.grid(alpha=0.25)
    figure.axes[0].set_ylabel("gap to best known")
    figure.savefig(file)


def publish(results: Json, seconds: float, out: Path) -> None:
    """Replaces what stands between the page's two marks, and leaves the rest."""
    page = out / "benchmarks.md"
    text = page.read_text() if page.exists() else ""
    before, _, rest = text.partition(BEGIN)
    after = rest.partition(END)[2] or "\n"
    draw(results, seconds, out / "images" / "roster-gap.png")
    page.write_text("\n".join([before + BEGIN, *report(results, seconds), END + after]))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("--seconds", type=float, default=60, help="for each solver on each roster")
    parser.add_argument("--only", help="names, with commas between; the other rows of the last run are kept")
    parser.add_argument("--no-rival", action="store_true", help="leave CP-SAT out")
    parser.add_argument("--out", type=Path, default=ROOT / "docs", help="where the page and the chart go")
    given = parser.parse_args()
    files = instances(given.data.resolve())
    names = given.only.split(",") if given.only else list(files)
    if not files or set(names) - set(files):
        parser.error(f"the rosters in {given.data} are: {', '.join(files) or 'none'}")
    saved = given.out / "images" / "roster-gap.json"  # the figures behind the table and the chart
    saved.parent.mkdir(parents=True, exist_ok=True)
    earlier = json.loads(saved.read_text()) if given.only and saved.exists() else {}
    results = earlier["rosters"] if earlier.get("seconds") == given.seconds else {}
    subprocess.run([sys.executable, "-c", "import shiftwright.solver as s; s.warm_up()"], check=True)
    for name in names:
        solvers = ["product"] if given.no_rival else ["product", "rival"]
        results[name] = {solver: run(solver, files[name], given.seconds) for solver in solvers}
        results = {name: results[name] for name in files if name in results}
        saved.write_text(json.dumps({"seconds": given.seconds, "rosters": results}) + "\n")
        publish(results, given.seconds, given.out)
        print(table_row(name, results[name]["product"], results[name].get("rival")), flush=True)


if __name__ == "__main__":
    main()
