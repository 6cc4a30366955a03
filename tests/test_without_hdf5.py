"""A build without HDF5."""

import unittest

from harness import PROGRAM, SOD, ProgramTest


class WithoutHdf5(ProgramTest):
    def test_snapshots_are_refused_before_the_run(self):
        self.refused("no HDF5", SOD, "T=1e6", "output.formats=hdf5")
        self.refused("no HDF5", "resume", "a.h5")

    def test_a_signal_writes_csv(self):
        status, messages = self.interrupt(PROGRAM, SOD, "T=1e6", "output.every=1e3", "--name", "a", once="out/a.0000.csv")
        self.assertEqual(status, -2)
        self.assertNotIn("resume", messages)
        self.assertEqual(len(self.table("out/a.interrupted.csv")), 200)


if __name__ == "__main__":
    unittest.main()
