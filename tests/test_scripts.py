"""The scripts that reproduce the paper and show a sweep."""

import csv
import shutil
import unittest

from numpy.testing import assert_allclose

from harness import ROOT, ProgramTest


class Scripts(ProgramTest):
    def test_the_paper_s_tables_are_reproduced(self):
        result = self.call(ROOT / "scripts/reproduce_paper.sh", "--tables")
        self.assertIn("252 of 252", result.stdout)
        self.assertEqual(self.read("out/paper/tables.tex").count(b"\\end{tabular}"), 4)
        self.assertEqual(self.read("out/paper/report.md").count(b"not reproduced"), 12)

    def test_a_disagreeing_table_fails_the_script(self):
        printed = (ROOT / "cases/paper/printed_errors.csv").read_text()
        (self.folder / "off.csv").write_text(printed.replace("2.71E-4", "2.76E-4"))
        result = self.call(ROOT / "scripts/reproduce_paper.sh", "--tables", env={"PRINTED_ERRORS": "off.csv"}, status=1)
        self.assertIn("251 of 252", result.stdout)

    @unittest.skipUnless(shutil.which("jq"), "needs jq")
    def test_the_sweep_example_prints_a_row_for_each_run(self):
        rows = list(csv.DictReader(self.call(ROOT / "scripts/sweep_example.sh").stdout.splitlines()))
        self.assertEqual(len(rows), 9)
        assert_allclose(float(rows[1]["L1"]), 3.023e-3, rtol=1e-3)


if __name__ == "__main__":
    unittest.main()
