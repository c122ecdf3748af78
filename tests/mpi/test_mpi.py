"""pincer-mpi under Open MPI's mpirun, against the single process. By hand: cd tests/mpi && python3 -m unittest"""
import json
import os
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

BUILD = Path(__file__).resolve().parents[2] / "build/release"
PINCER = os.environ.get("PINCER", str(BUILD / "pincer"))
PINCER_MPI = os.environ.get("PINCER_MPI", str(BUILD / "pincer-mpi"))
# This machine's shared memory and loopback only.
MPIRUN = [os.environ.get("MPIRUN", "mpirun"), "--quiet", "--oversubscribe", "--allow-run-as-root", "--bind-to", "none",
          "--mca", "plm", "isolated", "--mca", "pml", "ob1", "--mca", "btl", "self,vader",
          "--mca", "oob_tcp_if_include", "lo", "--mca", "odls_base_sigkill_timeout", "0"]
# Open MPI does not free all that it allocates.
ENVIRONMENT = {**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}

WAVY = [" + ".join(f"sin(x{j}*x{k} + {j + 2 * k})" for k in range(5) for j in range(k)),
        *(f"x{k} in [-3, 3]" for k in range(5))]
# The roots are the points with whole coordinates, many of them on seams between boxes.
GRID = "Variables x in [-8.5, 8.5]; y in [-8.5, 8.5]; Constraints sin(pi*x) = 0; sin(pi*y) = sin(pi*x)/3; end"
# Zero everywhere, which no enclosure shows.
ENDLESS = ["(sin(x*y + z) - sin(x*y)*cos(z) - cos(x*y)*sin(z))/4", "x in [0, 90]", "y in [0, 90]", "z in [0, 90]",
           "--abs", "1e-12"]


def launch(ranks, *arguments, stdin="", environment=ENVIRONMENT):
    return subprocess.run([*MPIRUN, "-n", str(ranks), PINCER_MPI, *arguments], input=stdin, capture_output=True,
                          text=True, timeout=120, env=environment)


def alone(*arguments, stdin=""):
    return subprocess.run([PINCER, *arguments], input=stdin, capture_output=True, text=True, timeout=120)


def overlap(a, b):
    return a[0] <= b[1] and b[0] <= a[1]


class MpiCase(unittest.TestCase):
    def answers(self, ranks, *arguments, stdin=""):
        """Those of several ranks and of one process, which must both finish; the ranks must have shared the work."""
        done = launch(ranks, *arguments, "--json", stdin=stdin, environment={**ENVIRONMENT, "PINCER_MPI_TRAFFIC": "1"})
        self.assertEqual(done.returncode, 0, done.stderr)
        traffic = [json.loads(line) for line in done.stderr.splitlines() if line.startswith("{")]
        self.assertEqual(sorted(line["rank"] for line in traffic), list(range(ranks)))
        self.assertTrue(ranks == 1 or all(line["exchanges"] > 2 for line in traffic), traffic)
        shared, single = json.loads(done.stdout), json.loads(alone(*arguments, "--json", stdin=stdin).stdout)
        self.assertEqual((list(shared), shared["status"]), (list(single), single["status"]))
        return shared, single

    def start_endless(self):
        """Three ranks in mid-search, and the process id of the last."""
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        note = Path(folder.name) / "pid"
        command = [PINCER_MPI, "range", *ENDLESS, "--json", "--threads", "1"]
        noting = ["sh", "-c", 'echo $$ > "$0.new" && mv "$0.new" "$0" && exec "$@"', str(note)]
        run = subprocess.Popen([*MPIRUN, "-n", "2", *command, ":", "-n", "1", *noting, *command], text=True,
                               stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                               env=ENVIRONMENT)
        self.addCleanup(run.terminate)
        while run.poll() is None:
            if note.exists():
                pid = int(note.read_text())
                user_ticks = int(Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11])
                if user_ticks > 0.3 * os.sysconf("SC_CLK_TCK"):
                    return run, pid
            time.sleep(0.02)
        self.fail(run.communicate())

    def assert_valid_limit(self, exit_status, output):
        answer = json.loads(output)
        self.assertEqual((exit_status, answer["status"]), (3, "limit"))
        for name in ("outer", "min", "max"):
            self.assertTrue(-1 <= answer[name][0] <= 0 <= answer[name][1] <= 1, answer)
        return answer

    def test_range(self):
        for ranks in (1, 2, 5):
            shared, single = self.answers(ranks, "range", *WAVY)
            self.assertTrue(overlap(shared["min"], single["min"]) and overlap(shared["max"], single["max"]))
            self.assertTrue(single["outer"][0] <= shared["inner"][0] < shared["inner"][1] <= single["outer"][1])
            if ranks == 1:
                self.assertEqual({**shared, "seconds": 0}, {**single, "seconds": 0})

    def test_optima_under_a_constraint(self):
        for ranks, command in ((2, "minimize"), (5, "maximize")):
            shared, single = self.answers(ranks, command, *WAVY, "x0^2 + x1^2 + x2^2 <= 20", "--threads", "2")
            self.assertTrue(overlap(shared["value"], single["value"]))

    def test_each_root_once_from_standard_input(self):
        for ranks in (1, 2, 5):
            shared, single = self.answers(ranks, "solve", "-f", "-", stdin=GRID)
            self.assertEqual(shared["boxes"], single["boxes"])
            self.assertEqual(shared["solutions"], single["solutions"])
            self.assertEqual(len(shared["solutions"]), 17 * 17)

    def test_limits(self):
        done = launch(5, "range", *ENDLESS, "--json", "--timeout", "1")
        self.assert_valid_limit(done.returncode, done.stdout)
        done = launch(2, "range", *ENDLESS, "--json", "--max-boxes", "20001")
        self.assertEqual(self.assert_valid_limit(done.returncode, done.stdout)["boxes"], 20001)

    def test_a_checkpoint_resumes_with_any_number_of_ranks(self):
        for arguments, stdin in ((["minimize", *WAVY], ""), (["solve", "-f", "-"], GRID)):
            with tempfile.TemporaryDirectory() as folder:
                single = json.loads(alone(*arguments, "--json", stdin=stdin).stdout)
                saved = [*arguments, "--json", "--checkpoint", f"{folder}/search"]
                done = launch(3, *saved, "--max-boxes", str(single["boxes"] // 3), stdin=stdin)
                self.assertEqual(done.returncode, 3, done.stderr)
                for run in (alone(*saved, stdin=stdin), launch(2, *saved, stdin=stdin)):
                    self.assertEqual(run.returncode, 0, run.stderr)
                    resumed = json.loads(run.stdout)
                    self.assertEqual(resumed.get("solutions"), single.get("solutions"))
                    self.assertTrue(overlap(resumed.get("value", (0, 0)), single.get("value", (0, 0))))

    def test_no_root_is_lost_at_a_limit(self):
        done = launch(5, "solve", "-f", "-", "--json", "--max-boxes", "300", stdin=GRID)
        self.assertEqual(done.returncode, 3, done.stderr)
        boxes = [solution["box"] for solution in json.loads(done.stdout)["solutions"]]
        for x in range(-8, 9):
            for y in range(-8, 9):
                self.assertTrue(any(overlap(box["x"], (x, x)) and overlap(box["y"], (y, y)) for box in boxes))

    def test_bad_input_is_refused_once(self):
        for ranks, arguments in ((5, ["range", "x +* 1", "x in [0, 1]"]), (2, ["solve", "-f", "no/such/file"]),
                                 (2, ["range", *WAVY, "--plot", "no/such/folder.svg"])):
            done = launch(ranks, *arguments)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertEqual(done.stderr, alone(*arguments).stderr.replace("pincer:", "pincer-mpi:"))

    def test_other_commands_are_refused(self):
        done = launch(2, "linsolve", "x = 1")
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertEqual(done.stderr.count("'linsolve' is a command of pincer only"), 1)

    def test_an_interrupt_of_one_rank_stops_all(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            run, pid = self.start_endless()
            os.kill(pid, number)
            output, _ = run.communicate(timeout=30)
            self.assert_valid_limit(run.returncode, output)

    def test_a_dead_rank_leaves_no_bound(self):
        run, pid = self.start_endless()
        os.kill(pid, signal.SIGKILL)
        output, _ = run.communicate(timeout=30)
        self.assertEqual((run.returncode, output), (128 + signal.SIGKILL, ""))

    def test_pincer_itself_does_not_link_mpi(self):
        for program, links in ((PINCER, False), (PINCER_MPI, True)):
            self.assertEqual("libmpi" in subprocess.check_output(["ldd", program], text=True), links)
