import shutil
import tempfile
import unittest
from pathlib import Path

from layers import violations
from names import clashes

ROOT = Path(__file__).resolve().parents[2]


class Layers(unittest.TestCase):
    def test_the_project_keeps_its_layers(self):
        self.assertEqual(list(violations(ROOT)), [])

    def test_an_include_against_them_is_refused(self):
        for name, header, cause in [("lib/evaluate/a.cpp", "pincer/range.hpp", "later layer"),
                                    ("lib/model/a.hpp", "contract/polytope.hpp", "later layer"),
                                    ("lib/unlisted/a.cpp", "rounding/directed.hpp", "not in the table"),
                                    ("cli/a.cpp", "search/search.hpp", "private")]:
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                root = Path(folder)
                shutil.copytree(ROOT / "docs", root / "docs")
                shutil.copytree(ROOT / "lib/search", root / "lib/search")
                (root / name).parent.mkdir(exist_ok=True)
                (root / name).write_text(f'#include "{header}"\n')
                (message,) = violations(root)
                self.assertIn(f"{name}:1", message)
                self.assertIn(cause, message)


class Names(unittest.TestCase):
    def test_the_project_defines_each_name_once(self):
        self.assertEqual(list(clashes(ROOT)), [])

    def test_a_second_definition_is_refused_unless_it_is_local(self):
        for first, second, count in [("struct End {};", "enum End : int { a };", 1),
                                     ("inline int f(int x) { return x; }", "inline int f(int y) { return -y; }", 1),
                                     ("inline constexpr int n = 1;", "inline constexpr int n = 2;", 1),
                                     ("inline int f(int x) { return x; }", "inline int f(long x) { return 0; }", 0),
                                     ("struct End {};", "namespace {\n\nstruct End {};\n\n}  // namespace", 0)]:
            with self.subTest(second), tempfile.TemporaryDirectory() as folder:
                (Path(folder) / "lib").mkdir()
                for name, text in ("a", first), ("b", second):
                    (Path(folder) / f"lib/{name}.hpp").write_text(f"namespace n {{\n\n{text}\n\n}}  // namespace n\n")
                self.assertEqual(len(list(clashes(Path(folder)))), count)
