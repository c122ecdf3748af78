"""--stats"""
from command_case import CommandCase

BOX = "x in [-3, 3]", "y in [-2, 2]"
CAMEL = "(4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2"
SEARCHES = [("range", CAMEL), ("minimize", CAMEL), ("maximize", f"-({CAMEL})"), ("compare", CAMEL),
            ("solve", "x^2 + y^2 = 1", "x = y^3"), ("pave", "x^2 + y^2 <= 1"), ("image", "x + y", "x*y", "--rel=0.2")]


class Statistics(CommandCase):
    def test_every_search_counts_its_techniques_and_keeps_its_answer(self):
        for words in SEARCHES:
            with self.subTest(words[0]):
                plain, counted = self.json(*words, *BOX), self.json(*words, *BOX, "--stats")
                self.assertEqual(counted.keys() ^ plain.keys(), {"statistics"})
                for key in "status", "boxes", "value", "outer", "volume", "solutions":
                    self.assertEqual(counted.get(key), plain.get(key))
                self.assertGreater(sum(row["calls"] for row in counted["statistics"].values()), 0)
                for row in counted["statistics"].values():
                    self.assertTrue(0 <= row["discarded"] <= row["gain"] <= row["calls"] and row["seconds"] >= 0, row)

    def test_the_table_follows_the_answer(self):
        answer, table = self.text("minimize", CAMEL, *BOX, "--stats").split("\n\n")
        self.assertEqual(answer + "\n", self.text("minimize", CAMEL, *BOX))
        self.assertRegex(table, r"^technique +calls +discarded +mean gain +seconds\n.+ \d+ +\d+ +[\d.]+% +[\d.]+\n")

    def test_only_searches_offer_it(self):
        self.assertIn("--stats", self.text("pave", "--help"))
        for command in "verify", "linsolve", "bvp":
            self.assertNotIn("--stats", self.text(command, "--help"))
            self.assertIn("--stats is not available", self.refusal(command, "x = 1", "--stats"))
