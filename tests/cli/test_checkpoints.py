"""--checkpoint: a search that is stopped or killed resumes, and a file that does not fit is refused and left alone."""
import shutil
import signal
import subprocess
import time
from pathlib import Path

from command_case import PINCER, CommandCase

WAVY = [" + ".join(f"sin(x{j}*x{k} + {j + 2 * k})" for k in range(5) for j in range(k)),
        *(f"x{k} in [-3, 3]" for k in range(5))]
KNAPSACK = [" + ".join(f"{(7 * k) % 11 + 1}*(n{k} - 1.4)^2 + n{k}*n{(k + 1) % 12}" for k in range(12)),
            *(f"n{k} in {{0..4}}" for k in range(12)),
            " + ".join(f"{(5 * k) % 13 + 2}*n{k}" for k in range(12)) + " = 151"]
SEARCHES = {
    "minimize": ["minimize", *WAVY],
    "discrete": ["minimize", *KNAPSACK],
    "range": ["range", *WAVY],
    "solve": ["solve", "sin(pi*x) = 0", "sin(pi*y) = sin(pi*x)/3", "x in [-6.5, 6.5]", "y in [-6.5, 6.5]"],
    "pave": ["pave", "x^2 + y^2 + z^2 <= 1", "x in [-2, 2]", "y in [-2, 2]", "z in [-2, 2]", "--rel", "0.005"],
}
ENDLESS = ["minimize", " + ".join(f"sin(x{j}*x{k} + {j + 2 * k})" for k in range(12) for j in range(k)),
           *(f"x{k} in [-3, 3]" for k in range(12))]
STORED = Path(__file__).parent / "stored"


def without_time(answer):
    return {key: value for key, value in answer.items() if key != "seconds"}


class Checkpoints(CommandCase):
    def setUp(self):
        self.file = self.folder() / "search.checkpoint"
        self.flags = ["--checkpoint", str(self.file)]

    def start(self, *arguments):
        process = subprocess.Popen([PINCER, *arguments, *self.flags], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def wait_for_saves(self, process, count):
        seen = set()
        while len(seen) < count and process.poll() is None:
            if self.file.exists():
                seen.add(self.file.stat().st_mtime_ns)
            time.sleep(0.0005)

    def assert_same_answer(self, name, resumed, whole):
        self.assertEqual(resumed["status"], whole["status"])
        if name == "solve":
            self.assertEqual(len(resumed["solutions"]), 169)
            return
        field = {"range": "outer", "pave": "volume"}.get(name, "value")
        self.assertLessEqual(max(resumed[field][0], whole[field][0]), min(resumed[field][1], whole[field][1]))

    def test_a_killed_search_resumes_to_the_same_answer(self):
        for name, search in SEARCHES.items():
            whole = without_time(self.json(*search))
            for saves in (1, 4):
                with self.subTest(name, saves=saves):
                    self.file.unlink(missing_ok=True)
                    process = self.start(*search, "--checkpoint-interval", "0")
                    self.wait_for_saves(process, saves)
                    process.kill()
                    process.wait()
                    self.assertTrue(self.file.exists())
                    self.assertEqual(without_time(self.json(*search, *self.flags, "--threads", "1")), whole)

    def test_a_search_can_be_run_in_instalments(self):
        for name, search in SEARCHES.items():
            with self.subTest(name):
                self.file.unlink(missing_ok=True)
                whole = self.json(*search)
                for part in (1, 2):
                    boxes = str(whole["boxes"] * part // 4)
                    stopped = self.json(*search, *self.flags, "--max-boxes", boxes, exit_status=3)
                    self.assertEqual(stopped["status"], "limit")
                resumed = self.json(*search, *self.flags)
                self.assert_same_answer(name, resumed, whole)
                self.assertLess(resumed["boxes"], 1.3 * whole["boxes"])

    def test_an_interrupt_saves_the_search(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            self.file.unlink(missing_ok=True)
            self.json(*ENDLESS, *self.flags, "--max-boxes", "1000", exit_status=3)
            before = self.file.read_bytes()
            process = self.start(*ENDLESS)
            while not self.catches(process, number):
                time.sleep(0.01)
            time.sleep(0.5)
            process.send_signal(number)
            self.assertEqual(process.wait(timeout=60), 3)
            self.assertGreater(len(self.file.read_bytes()), len(before))
            self.assertEqual([path.name for path in self.file.parent.iterdir()], [self.file.name])

    @staticmethod
    def catches(process, number):
        status = Path(f"/proc/{process.pid}/status").read_text()
        return int(status.split("SigCgt:")[1].split()[0], 16) >> (number - 1) & 1

    def test_a_file_that_does_not_fit_is_refused_and_left_alone(self):
        search = SEARCHES["minimize"]
        self.json(*search, *self.flags, "--max-boxes", "200", exit_status=3)
        good = self.file.read_bytes()
        version = len(b"pincer checkpoint\n")
        cases = [(good[:-1], search, "damaged"), (good[:20], search, "damaged"), (b"", search, "damaged"),
                 (good[:-9] + bytes([good[-9] ^ 1]) + good[-8:], search, "damaged"),
                 (good[:version] + b"\x02" + good[version + 1:], search, "newer"),
                 (b"my notes, which are not a checkpoint", search, "not a checkpoint"),
                 (good, [*search[:-1], "x4 in [-3, 3.5]"], "another problem"),
                 (good, ["maximize", *WAVY], "another problem"), (good, [*search, "--rel", "0.5"], "another problem")]
        for content, arguments, cause in cases:
            with self.subTest(cause, size=len(content)):
                self.file.write_bytes(content)
                self.assertIn(cause, self.refusal(*arguments, *self.flags))
                self.assertEqual(self.file.read_bytes(), content)

    def test_a_folder_that_is_missing_is_refused_at_once(self):
        self.assertIn("cannot write", self.refusal(*ENDLESS, "--checkpoint", str(self.file / "below")))

    def test_files_of_version_1_resume(self):
        for name, search in SEARCHES.items():
            with self.subTest(name):
                shutil.copy(STORED / f"{name}-1.checkpoint", self.file)
                self.assert_same_answer(name, self.json(*search, *self.flags), self.json(*search))
