"""Usage: measure.py FOLDER headless|x11|wayland

Runs the contenders in a shuffled order, round after round, and prints for each the median of its
ratios to the baseline of the same round, with their quartiles.
"""

import os
import random
import statistics
import subprocess
import sys
import time

Command = list[str]
ROUNDS = int(os.environ.get("BENCH_ROUNDS", "120"))


def run_once(command: Command) -> list[float]:
    """Nanoseconds, allocations and bytes: as printed, or the time of the whole process."""
    start = time.perf_counter_ns()
    output = subprocess.run(command, check=True, capture_output=True).stdout
    elapsed = time.perf_counter_ns() - start
    return [float(word) for word in output.split()] or [elapsed, 0, 0]


def compare(title: str, commands: dict[str, Command], rounds: int) -> None:
    """The first command is the baseline."""
    samples: dict[str, list[list[float]]] = {name: [] for name in commands}
    shuffler = random.Random(1)
    for command in commands.values():
        run_once(command)
    for _ in range(rounds):
        for name in shuffler.sample(list(commands), len(commands)):
            samples[name].append(run_once(commands[name]))
    baseline, *others = commands
    microseconds = statistics.median(sample[0] for sample in samples[baseline]) / 1000
    print(f"{title}: {baseline} takes {microseconds:,.1f} us")
    for name in others:
        ratios = [ours[0] / base[0] for ours, base in zip(samples[name], samples[baseline])]
        low, median, high = statistics.quantiles(ratios, n=4)
        _, allocations, size = samples[name][-1]
        heap = f", {allocations:g} allocations, {size:,.0f} bytes" if name == "eglctx" else ""
        counted = heap if "start" not in commands[name] else ""
        print(f"  {name:<22} {median:.3f} ({low:.3f} to {high:.3f}){counted}", flush=True)


def main(folder: str, place: str) -> None:
    def command(name: str, measure: str, count: int, *more: str) -> Command:
        program = f"floor_{place}" if name == "floor" else name
        return [f"{folder}/bench_{program}", place, measure, str(count), *more]

    def pair(measure: str, count: int) -> dict[str, Command]:
        return {name: command(name, measure, count) for name in ("floor", "eglctx")}

    peers = ["waffle", "sdl"] + (["glfw"] if place != "headless" else [])
    starts = pair("start", 0) | {peer: command(peer, "start", 0) for peer in peers}
    compare(f"{place}, whole process", starts, ROUNDS)
    few = max(ROUNDS // 5, 2)
    if place != "headless":
        frames = 150 if place == "x11" else 2000
        compare(f"{place}, clear, swap and poll", pair("frame", frames), few)
        return
    old_gpu = ["env", "MESA_GL_VERSION_OVERRIDE=3.3"]
    entries = {
        "first entry": old_gpu + starts["eglctx"],
        "fifteenth": old_gpu + command("eglctx", "start", 0, "slow"),
    }
    compare("14 entries fail first", entries, ROUNDS)
    cold = {"floor, terminating": command("floor", "cycle", 20, "slow")}
    compare("create and destroy", pair("cycle", 200) | cold, few)
    compare("make current", pair("bind", 20000), few)
    for count in (10, 100, 1000):
        compare(f"each of {count} live contexts", pair("live", count), max(few // 4, 2))


if __name__ == "__main__":
    main(*sys.argv[1:])
