import shutil
import tempfile
import unittest
from pathlib import Path

from layers import violations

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
