"""Usage: measure.py FOLDER headless|x11|wayland start|calls|frame|palettes|slow_frames|flood|idle...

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
ROUNDS = int(os.environ.get("BENCH_ROUNDS", "60"))
FEW = max(ROUNDS // 2, 2)
FEWEST = max(ROUNDS // 5, 2)
# Newer builds of the peers than the system has.
PEER_LIBRARIES = {"glfw": os.environ.get("BENCH_GLFW"), "sdl": os.environ.get("BENCH_SDL")}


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


class Bench:
    def __init__(self, folder: str, place: str) -> None:
        self.folder = folder
        self.place = place

    def command(self, name: str, measure: str, count: int, *more: str) -> Command:
        program = f"floor_{self.place}" if name == "floor" else name
        library = PEER_LIBRARIES.get(name)
        # Each contender starts through env, so that none pays more for its start than another.
        launcher = ["env", f"LD_PRELOAD={library}"] if library else ["env"]
        return [*launcher, f"{self.folder}/bench_{program}", self.place, measure, str(count), *more]

    def on_slow_gpu(self, milliseconds: int, name: str, measure: str, count: int) -> Command:
        variable = "EGLCTX_EGL_LIBRARY" if name == "eglctx" else "LD_PRELOAD"
        library = os.path.abspath(f"{self.folder}/libbench_slow_gpu.so")
        return ["env", f"BENCH_GPU_MS={milliseconds}", f"{variable}={library}", *self.command(name, measure, count)]

    def race(self, measure: str, count: int, *names: str) -> dict[str, Command]:
        return {name: self.command(name, measure, count) for name in names or ("floor", "eglctx")}

    def start(self) -> None:
        peers = ["waffle", "sdl"] + (["glfw"] if self.place != "headless" else [])
        starts = self.race("start", 0, "floor", "eglctx", *peers)
        compare(f"{self.place}, whole process", starts, ROUNDS)

    def frame(self) -> None:
        frames = 150 if self.place == "x11" else 2000
        compare(f"{self.place}, clear, swap and poll", self.race("frame", frames), FEW)

    def palettes(self) -> None:
        compare("a main window and two unseen palettes", self.race("palettes", 40, "glfw", "eglctx"), FEWEST)

    def slow_frames(self) -> None:
        slow = {name: self.on_slow_gpu(20, name, "vsync", 30) for name in ("floor", "eglctx")}
        compare("a frame on a simulated GPU that needs 20 ms", slow, FEWEST)
        polls = {f"frames of {ms} ms": self.on_slow_gpu(ms, "eglctx", "poll", 250) for ms in (1, 50, 250)}
        compare("the longest poll beside a render thread", polls, FEWEST)

    def flood(self) -> None:
        display = {"DISPLAY": os.environ["TEST_XDISPLAY"]}
        with subprocess.Popen([f"{self.folder}/bench_flood"], env=display) as mouse:
            try:
                takers = self.race("flood", 100, "glfw", "eglctx", "sdl")
                compare(f"{self.place}, processor time of a poll in a flood", takers, FEWEST)
            finally:
                mouse.terminate()

    def idle(self) -> None:
        for name, command in self.race("idle", 2, "eglctx", "glfw", "sdl").items():
            print(f"{self.place}, idle: {name} wakes {run_once(command)[0]:g} times a second")

    def calls(self) -> None:
        old_gpu = ["env", "MESA_GL_VERSION_OVERRIDE=3.3"]
        entries = {
            "first entry": old_gpu + self.command("eglctx", "start", 0),
            "fifteenth": old_gpu + self.command("eglctx", "start", 0, "slow"),
        }
        compare("14 entries fail first", entries, ROUNDS)
        cold = {"floor, terminating": self.command("floor", "cycle", 20, "slow")}
        compare("create and destroy", self.race("cycle", 50) | cold, FEW)
        compare("make current", self.race("bind", 50000), FEW)
        hosted = {"eglctx, over a host's": self.command("eglctx", "push", 25000, "slow")}
        compare("push and pop", self.race("push", 25000) | hosted, FEW)
        compare("two threads making current", self.race("threads", 50000), FEW)
        compare("each of 100 live contexts", self.race("live", 100), max(FEWEST // 2, 2))


if __name__ == "__main__":
    bench = Bench(sys.argv[1], sys.argv[2])
    for part in sys.argv[3:]:
        getattr(bench, part)()
