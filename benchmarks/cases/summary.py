"""The figures of the runs that `run.py` has recorded: `python benchmarks/cases/summary.py`."""

from collections import Counter
from statistics import mean, median

from run import TARGETS, rows


def print_compact(runs: list[dict[str, str]]) -> None:
    print(dict(Counter(run["outcome"] for run in runs)), "of", len(runs))
    print("| kind | boards | steady | cells | iterations | solver s |\n|---|---|---|---|---|---|")
    for kind in [*dict.fromkeys(run["kind"] for run in runs), "all"]:
        own = [run for run in runs if kind in (run["kind"], "all") and run["seconds"]]
        medians = (f"{median(float(run[key]) for run in own):,.0f}" for key in ("cells", "iterations", "seconds"))
        steady = sum(run["outcome"].startswith("settled") for run in own)
        print("|", " | ".join([kind, str(len(own)), str(steady), *medians]), "|")


def print_times(twin: str, runs: list[dict[str, str]]) -> None:
    timed = [run for run in runs if run["seconds"] and run["beside"]]
    ratios = [float(run["seconds"]) / float(run["beside"]) for run in timed]
    for run, ratio in zip(timed, ratios, strict=True):
        bound = "over " * (run["outcome"] == "stopped")
        print(f"{twin} {run['kind']}-{run['seed']}: {run['cells']} cells, {bound}{ratio:.1f} times the solver time")
    if ratios:
        print(f"{twin}: median {median(ratios):.1f} on {len(timed)} boards; {len(runs) - len(timed)} not timed")


def print_errors(twin: str) -> None:
    """Of each powered part's rise in the compact case."""
    rises = {
        (row["variant"], row["seed"], row["part"]): float(row["rise"])
        for row in rows("rises.csv")
        if float(row["power"])
    }
    errors = {key[1:]: rises["compact", *key[1:]] / rise - 1 for key, rise in rises.items() if key[0] == twin}
    for seed in dict.fromkeys(seed for seed, _ in errors):
        own = [error for key, error in errors.items() if key[0] == seed]
        print(f"against {twin}, {seed}: {min(own):+.1%} to {max(own):+.1%} over {len(own)} parts")
    if errors:
        within = sum(abs(error) <= 0.05 for error in errors.values())
        print(f"against {twin}: {mean(map(abs, errors.values())):.1%} mean; {within} of {len(errors)} within 5 %")


if __name__ == "__main__":
    recorded = rows("runs.csv")
    print_compact([run for run in recorded if run["variant"] == "compact"])
    for name in TARGETS:
        print_times(name, [run for run in recorded if run["variant"] == name])
    for name in ("fine", "resolved"):
        print_errors(name)
