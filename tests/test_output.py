"""What the files hold, and that they appear whole or not at all."""

import json
import resource
import shutil
import struct
import unittest
import zlib
from xml.etree import ElementTree

import numpy
from numpy.testing import assert_allclose, assert_array_equal

from harness import MACH, SOD, ProgramTest, case


def read_png(data):
    """Returns the pixels and the text chunks of an unfiltered RGB image."""
    chunks, at = {}, 8
    while at < len(data):
        length, kind = struct.unpack_from(">I4s", data, at)
        chunks[kind] = chunks.get(kind, b"") + data[at + 8:at + 8 + length]
        at += length + 12
    width, height = struct.unpack_from(">II", chunks[b"IHDR"])
    rows = numpy.frombuffer(zlib.decompress(chunks[b"IDAT"]), numpy.uint8).reshape(height, -1)
    return rows[:, 1:].reshape(height, width, 3).astype(int), chunks


class Output(ProgramTest):
    def test_1d_columns_agree_with_the_summary(self):
        summary = self.summary(SOD)
        table = self.table("out/sod.csv")
        self.assertEqual(table.dtype.names, ("x", "rho", "u", "p", "rho_exact", "u_exact", "p_exact"))
        assert_allclose(table["x"], (numpy.arange(200) + 0.5) / 200 - 0.5, atol=1e-16)
        for field, norms in summary["errors"].items():
            error = abs(table[field] - table[f"{field}_exact"])
            assert_allclose([norms["L1"], norms["L2"], norms["Linf"]],
                            [error.mean(), numpy.sqrt((error**2).mean()), error.max()], rtol=1e-13)

    def test_time_zero_is_the_initial_state_and_nodes_repeat_the_first(self):
        table = self.table(self.summary(case("advection_sine"), "T=0", "N=10", "grid=nodes")["files"][0])
        assert_allclose(table["x"], numpy.linspace(-1, 1, 11), atol=1e-15)
        assert_allclose(table["u"], numpy.sin(numpy.pi * table["x"]), atol=1e-15)
        self.assertEqual(table["u"][0], table["u"][-1])

    def test_2d_has_x_fastest_and_slices_interpolate(self):
        self.rbfweno(case("burgers_2d"), "T=0", "N=5x4", "ic=x+10*y", "output.slices=y=0.3,x=0.45", "--name", "a")
        table = self.table("out/a.csv")
        assert_allclose(table["x"][:6], [0.1, 0.3, 0.5, 0.7, 0.9, 0.1])
        for name, rows in [("a", 20), ("a.slice-y=0.3", 5), ("a.slice-x=0.45", 4)]:
            table = self.table(f"out/{name}.csv")
            self.assertEqual((table.dtype.names, len(table)), (("x", "y", "u"), rows))
            assert_allclose(table["u"], table["x"] + 10 * table["y"])

    def test_numbered_outputs_land_on_their_times(self):
        files = self.summary(case("advection_sine"), "T=0.3", "output.every=0.1", "--name", "a")["files"]
        self.assertEqual(files[:2], ["out/a.csv", "out/a.png"])
        self.assertEqual(len(files), 2 + 2 * 4 + 1)
        for frame in range(4):
            table = self.table(f"out/a.{frame:04}.csv")
            assert_allclose(table["u"], numpy.sin(numpy.pi * (table["x"] - 0.1 * frame)), atol=1e-6)
        self.assert_same_file("out/a.0003.csv", "out/a.csv")

    def test_diagnostics_follow_the_paper_s_formula(self):
        table = self.table(self.summary(case("advection_sine"), "T=0", "N=41", "k=2", "ic.u=0.01+sin(pi*x)",
                                        "rbf_switch=monotone", "output.diagnostics=true")["files"][0])
        b, c, d = numpy.roll(table["u"], 1), table["u"], numpy.roll(table["u"], -1)
        eta = 2 * (-b + 2 * c - d) / (-b + 5 * c + 2 * d)
        extremum = (-2 * b + 3 * c - d) / (-b + 2 * c - d)
        switched = (extremum > 0) & (extremum < 3)
        self.assertTrue(switched.any())
        assert_array_equal(table["switch_plus"], switched)
        assert_allclose(table["eta_plus"], numpy.where(switched, 0, eta), atol=1e-13)
        guarded = self.table(self.summary(case("burgers_sine"), "k=2", "output.diagnostics=true")["files"][0])
        self.assertTrue(guarded["guard_plus"].any())
        self.assertIn("guard_minus_3", self.table(self.summary(SOD, "output.diagnostics=true")["files"][0]).dtype.names)

    def test_pictures_are_valid_and_hold_the_case(self):
        text = 'é <b>&"\\ %s'
        summary = self.summary(MACH, "N=40", f"description={text}", "output.formats=png,svg,pdf", "--name", "a")
        self.assertEqual(summary["case"]["description"], text)
        chunks = read_png(self.read("out/a.png"))[1]
        self.assertEqual(json.loads(chunks[b"iTXt"].split(b"\0")[-1]), summary["case"])
        self.assertTrue(ElementTree.fromstring(self.read("out/a.svg")).tag.endswith("svg"))
        self.assertRegex(self.read("out/a.pdf"), rb"(?s)\A%PDF.*%%EOF\s*\Z")

    def test_contours_keep_the_aspect_and_the_chosen_level(self):
        self.rbfweno(case("burgers_2d"), "T=0", "N=60x90", "domain=[[-2,2],[-1,1]]", "ic=hypot(x,y)",
                     "output.levels=[0.5]", "output.color=false", "--name", "a")
        pixels = read_png(self.read("out/a.png"))[0]
        assert_array_equal(pixels[..., 0], pixels[..., 2])
        ink = pixels[..., 0] < 200
        rows, columns = numpy.flatnonzero(ink.mean(1) > 0.8), numpy.flatnonzero(ink.mean(0) > 0.7)
        inside = ink[rows[0] + 6:rows[-1] - 5, columns[0] + 6:columns[-1] - 5]
        width, height = (numpy.ptp(numpy.flatnonzero(inside.any(axis))) for axis in (0, 1))
        assert_allclose([width, height], numpy.ptp(columns) / 4, rtol=0.015)

    def test_an_unwritable_folder_is_found_before_the_run(self):
        (self.folder / "file").touch()
        self.refused("Not a directory", SOD, "T=1e6", "-o", "file/out", status=4)
        (self.folder / "out/sod_T=1e6.png").mkdir(parents=True)
        self.refused("Is a directory", SOD, "T=1e6", status=4)

    def test_a_full_disk_leaves_earlier_files_as_they_were(self):
        formats = ["csv", "png", "svg", "pdf"] + ["hdf5"] * ("with HDF5" in self.rbfweno("--version").stdout)
        self.rbfweno(SOD, "output.formats=" + ",".join(formats), "--name", "a")
        before = {name: self.read(name) for name in self.listing()[1:]}
        for one in formats:
            self.refused("cannot write out/a.", SOD, "N=300", f"output.formats={one}", "--name", "a", status=4,
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
        self.assertEqual({name: self.read(name) for name in before}, before)
        with open("/dev/full", "w") as full:
            self.rbfweno("check", SOD, stdout=full, status=4)

    def test_no_output_replaces_the_case_file(self):
        for name, arguments in [("sod.csv", []), ("a.summary.json", ["--name", "a", "output.formats=png"])]:
            shutil.copy(SOD, self.folder / name)
            self.assertIn("would replace the case file", self.rbfweno(name, "-o", ".", *arguments, status=2).stderr)
            self.assertEqual(self.read(name), SOD.read_bytes())

    def test_overrides_cannot_leave_the_folder(self):
        files = self.summary(SOD, "T=0", "description=../../x/$(y)")["files"]
        self.assertEqual(self.listing(), ["out"] + sorted(files))

    def test_any_description_can_be_drawn_or_gets_a_warning(self):
        self.assertEqual(self.rbfweno(SOD, "description=a\ufffeb\u03c1", "output.formats=png,svg,pdf").stderr, "")
        self.assertIn("boxes", self.rbfweno(SOD, "description=\u6fc0\u6ce2").stderr)

    def test_a_failed_figure_does_not_cost_the_data(self):
        result = self.rbfweno(SOD, "N=20", "output.every=0.1", "--name", "a", status=4,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8192, 8192)))
        self.assertIn("cannot write out/a.0000.png", result.stderr)
        self.assertEqual(json.loads(self.read("out/a.summary.json"))["files"][0], "out/a.csv")

    def test_a_pdf_has_no_date(self):
        self.rbfweno(SOD, "output.formats=pdf", "--name", "a")
        self.assertNotIn(b"CreationDate", self.read("out/a.pdf"))

    def test_a_replaced_file_keeps_its_mode_and_its_link(self):
        self.rbfweno(SOD, "N=10", "--name", "a")
        (self.folder / "out/a.png").chmod(0o640)
        (self.folder / "out/a.csv").unlink()
        (self.folder / "out/a.csv").symlink_to("../kept.csv")
        for cells in [20, 30]:
            self.rbfweno(SOD, f"N={cells}", "--name", "a")
            self.assertEqual(len(self.table("kept.csv")), cells)
        self.assertEqual((self.folder / "out/a.png").stat().st_mode & 0o777, 0o640)

    def test_diagnostics_show_the_fit(self):
        self.rbfweno(case("advection_sine"), "N=20", "T=0", "scheme=RBF-FIT", "output.diagnostics=true", "--name", "a")
        table = self.table("out/a.csv")
        numpy.testing.assert_allclose(table["s_plus"], 4 * numpy.sin(numpy.pi / 20) ** 2, rtol=0.04)
        self.assertEqual(set(table["trust_plus"]), {1})


if __name__ == "__main__":
    unittest.main()
