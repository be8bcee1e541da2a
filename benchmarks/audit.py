"""False alarms and planted faults: `python -m benchmarks.audit [SOUND_FILE...]`."""

import random
import sys
import tempfile
from pathlib import Path

import bitextidx
from benchmarks import gold
from benchmarks.workload import print_table
from bitextidx.api.auditing import audit_index

RUNS, RUN_PAIRS, SWAPPED = 5, 30, 100


def plant(targets):
    """Shift some runs by a line and swap some single pairs. Returns their numbers."""
    runs = []
    for run in range(1, RUNS + 1):
        first = run * len(targets) // (RUNS + 1)
        stop = first + RUN_PAIRS
        targets[first:stop] = [*targets[first + 1 : stop], targets[first]]
        runs.append(set(range(first + 1, stop + 1)))
    sound = sorted(set(range(1, len(targets) + 1)).difference(*runs))
    swapped = random.Random(0).sample(sound, SWAPPED)
    for a, b in zip(swapped[::2], swapped[1::2], strict=True):
        targets[a - 1], targets[b - 1] = targets[b - 1], targets[a - 1]
    return runs, set(swapped)


def audited(build, source, **options):
    with tempfile.TemporaryDirectory() as folder:
        build(source, Path(folder, "audit.btx"), **options)
        return audit_index(Path(folder, "audit.btx"), limit=None)


def main():
    sources, targets = (gold.lines(f"news/en-fi.{language}") for language in ("en", "fi"))

    def news():
        pairs = zip(sources, targets, strict=True)
        return audited(bitextidx.build_from_pairs, pairs, langs=("en", "fi"))

    sound = {Path(file).name: audited(bitextidx.build, file) for file in sys.argv[1:]}
    rows = [
        [f"{name}: runs; single pairs flagged", f"{len(report.runs)}; {report.suspect_count}"]
        for name, report in {**sound, "news-fi": news()}.items()
    ]
    runs, swapped = plant(targets)
    report = news()
    flagged = [set(range(run.first, run.last + 1)) for run in report.runs]
    found = sum(any(len(run & other) > RUN_PAIRS / 2 for other in flagged) for run in runs)
    singles = [each.pair for each in report.suspects if not any(each.pair in run for run in runs)]
    rows += [
        [f"planted runs found, of {RUNS}; other runs", f"{found}; {len(flagged) - found}"],
        [f"swapped pairs flagged, of {SWAPPED}", str(len(swapped.intersection(singles)))],
        ["of the worst 100 outside runs, swapped", str(len(swapped.intersection(singles[:100])))],
        [
            "of the worst 100, planted",
            str(len(swapped.union(*runs) & {each.pair for each in report.suspects[:100]})),
        ],
    ]
    print_table(["", "audit"], rows)


if __name__ == "__main__":
    main()
