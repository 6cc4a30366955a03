"""Derived fields, histories, animations, plot, and figures and tables for print."""

import re
import struct
import unittest

import numpy

from harness import ProgramTest


class Results(ProgramTest):
    def picture(self, *arguments, file="a.svg"):
        self.rbfweno(*arguments, "output.formats=svg", "--name", "a")
        return self.read(f"out/{file}").decode()

    def test_derived_fields_match_their_closed_forms(self):
        self.rbfweno("vortex", "T=0", "output.columns=vorticity,mach,temperature,entropy,speed,schlieren,error", "--name", "a")
        table = self.table("out/a.csv")
        self.assertEqual(table.dtype.names[6:11], ("rho_exact", "u_exact", "v_exact", "p_exact", "vorticity"))
        squared = table["x"] ** 2 + table["y"] ** 2
        swirl = 2.5 / numpy.pi * numpy.exp((1 - squared) / 2)
        theta, speed = 1 - swirl ** 2 / 7, numpy.hypot(table["u"], table["v"])
        for name, expected, tolerance in [
                ("vorticity", swirl * (2 - squared), 1e-3), ("temperature", theta, 1e-14), ("entropy", 1, 1e-14),
                ("speed", speed, 1e-14), ("mach", speed / (1.4 * theta) ** 0.5, 1e-14), ("error", 0, 1e-14),
                ("schlieren", 2.5 * theta ** 1.5 * 2 / 7 * swirl ** 2 * squared ** 0.5, 5e-3)]:
            numpy.testing.assert_allclose(table[name], expected, atol=tolerance, err_msg=name)
        self.refused("no exact", "blast", "output.field=error")
        self.refused("surface", "sod", "output.field=surface")

    def test_vorticity_is_exact_for_a_quartic_up_to_the_walls(self):
        self.rbfweno("explosion_3d", "N=7x6x5", "T=0", 'ic={"rho":1,"u":"y^4","v":"z^3","w":"x^4","p":1}', "output.columns=vorticity", "--name", "a")
        t = self.table("out/a.csv")
        numpy.testing.assert_allclose(t["vorticity"], numpy.sqrt(9 * t["z"] ** 4 + 16 * t["x"] ** 6 + 16 * t["y"] ** 6), atol=1e-12)

    def test_a_slice_goes_along_any_line(self):
        self.rbfweno("vortex", "N=16", "T=0", "ic.p=30+x+2*y", 'output.slices={"from":[-4,-3],"to":[4,3]}', "--name", "a")
        table = self.table("out/a.slice--4,-3_4,3.csv")
        numpy.testing.assert_allclose([table["p"], table["y"]], [30 + 2.5 * table["x"], 0.75 * table["x"]], atol=1e-13)
        self.assertEqual((table["x"][0], table["x"][-1]), (-4, 4))

    def test_a_history_watches_without_changing_anything(self):
        plain = self.summary("blast", "N=200", "--name", "plain")
        self.rbfweno("blast", "N=200", "output.history=true", "output.probes=x=0.05,x=0.5", "--name", "a")
        self.assert_same_file("out/a.csv", "out/plain.csv")
        table = self.table("out/a.history.csv")
        self.assertEqual((len(table), table["p@1"][0], table["max_p"][0]), (plain["steps"] + 1, 1000, 1000))
        numpy.testing.assert_allclose(table["total_rho"], 1, 1e-12)
        numpy.testing.assert_allclose(numpy.cumsum(table["dt"]), table["t"])
        self.assertTrue(self.read("out/a.history.png"))

    def test_taylor_green_starts_with_its_energy_and_enstrophy(self):
        self.rbfweno("taylor_green", "N=24", "T=0.05", "output.history=0.02", "output.formats=none", "--name", "a")
        table = self.table("out/a.history.csv")
        numpy.testing.assert_allclose(table["t"], [0, 0.02, 0.04, 0.05], atol=0.004)
        numpy.testing.assert_allclose([table["kinetic_energy"][0], table["enstrophy"][0]], [numpy.pi ** 3, 3 * numpy.pi ** 3], 1e-3)

    def test_frames_are_listed_animated_and_not_left_over(self):
        frames = self.summary("sod", "output.every=0.05", "output.formats=csv,gif", "--name", "a")["frames"]
        self.assertEqual(frames[2], {"t": 0.1, "files": ["out/a.0002.csv"]})
        self.assertEqual(self.read("out/a.gif").count(b"\x21\xf9\x04\x00\x08\x00"), 5)
        self.rbfweno("plot", *[frame["files"][0] for frame in frames], "output.formats=gif", "--name", "again")
        self.assertEqual(self.read("out/again.gif").count(b"\x21\xf9\x04\x00\x08\x00"), 5)
        (self.folder / "out/a.0009.notes.csv").touch()
        self.rbfweno("sod", "output.every=0.1", "--name", "a")
        self.assertEqual([name for name in self.listing() if re.search(r"\d{4}.*csv", name)],
                         ["out/a.0000.csv", "out/a.0001.csv", "out/a.0002.csv", "out/a.0009.notes.csv"])
        self.refused("output.every", "sod", "output.formats=gif")

    def test_plot_draws_what_the_run_would_have(self):
        for name, size, style in [("sod", "N=50", "output.log=true"), ("forward_step", "N=30", "output.field=rho")]:
            self.rbfweno(name, size, "--name", "saved")
            self.assertTrue(self.picture("plot", "out/saved.csv", style) == self.picture(name, size, style), name)

    def test_plot_takes_bare_files_histories_and_several(self):
        self.rbfweno("sod", "N=40", "output.history=true")
        self.rbfweno("compare", "sod", "N=20")
        (self.folder / "bare.csv").write_text("x,rho,u,p\n-0.5,1,0,1\n0,2,0,1\n0.5,1,0,2\n")
        first = "out/sod_N=40_output.history=true"
        pictures = {self.picture("plot", *arguments) for arguments in [
            ["bare.csv"], ["bare.csv", f"{first}.csv"], [f"{first}.history.csv"], ["out/sod_N=20.compare.csv"],
            [f"{first}.history.csv", "output.field=kinetic_energy"]]}
        self.assertEqual(len(pictures), 5)
        self.refused("no effect", "plot", "bare.csv", "N=9")
        self.refused("other fields", "plot", "bare.csv", f"{first}.history.csv")
        self.refused("no column", "plot", f"{first}.history.csv", "output.field=mass")

    def test_a_figure_has_the_width_that_is_asked_for(self):
        for name in ["sod", "vortex", "explosion_3d"]:
            self.rbfweno(name, "N=12", "output.width=84", "output.formats=png,svg", "--name", "a")
            self.assertAlmostEqual(float(re.search(rb'width="([\d.]+)pt', self.read("out/a.svg"))[1]), 84 * 72 / 25.4, delta=1)
            self.assertAlmostEqual(struct.unpack(">I", self.read("out/a.png")[16:20])[0], 84 * 600 / 25.4, delta=1)

    def test_each_setting_shows_in_the_figure(self):
        for arguments, file in [(["sod"], "a.svg"), (["vortex", "N=12"], "a.svg"), (["compare", "vortex", "N=12"], "a.compare.svg")]:
            pictures = {self.picture(*arguments, setting, file=file) for setting in [
                "k=3", "output.zoom=0:0.3", "output.title=Mine", "output.title=false", "output.log=true", "output.range=0:2"]}
            self.assertEqual(len(pictures), 6, arguments)

    def test_contours_suit_the_field_and_keep_off_plateaus(self):
        def segments(*arguments):
            return sum(path.count(" M ") for path in self.picture(*arguments).split("<path") if "0.3" in path.split(" d=")[0])
        self.assertEqual(self.summary("double_mach", "N=16", "output.field=p")["case"]["output"]["levels"], 30)
        self.assertGreater(segments("kelvin_helmholtz", "N=32", "T=0.1", "output.color=false"), 1000)
        self.assertLess(segments("vortex", "N=40", "T=0", "ic.rho=1+(x>3)+1e-9*sin(99*x*y)", "output.levels=[1,1.5]"), 90)

    def test_any_number_is_an_axis(self):
        rows = self.rbfweno("converge", "advection_sine", "CFL=0.8,0.4,0.2", "scheme=UPWIND", "k=5", "N=40", "T=2", "--format", "csv").stdout.splitlines()
        self.assertAlmostEqual(float(rows[-1].split(",")[4]), 3, delta=0.05)

    def test_errors_come_for_several_fields_and_a_part_of_the_domain(self):
        rows = self.rbfweno("converge", "sod", "N=50,100", "output.errors=rho,p", "output.region=x>0.1", "--format", "csv").stdout.splitlines()
        self.rbfweno("sod", "N=100", "--name", "a")
        table = self.table("out/a.csv")
        self.assertEqual([row.split(",")[-1] for row in rows], ["field", "rho", "rho", "p", "p"])
        self.assertAlmostEqual(float(rows[-1].split(",")[3]), abs(table["p"] - table["p_exact"])[table["x"] > 0.1].mean(), 15)
        self.refused("no cell", "sod", "output.region=x>9")

    def test_a_latex_table_is_ready_to_use(self):
        table = self.rbfweno("converge", "sod", "N=10,20", "output.timings=false", "--format", "latex").stdout
        self.assertRegex(table, r"\n +& +& \$20\$ & \$\d\.\d{3} \\times 10\^\{-2\}\$ & \$0\.\d\d\$")
        self.assertEqual((table.count("RBF-WENO-JS"), table.count("seconds")), (1, 0))


if __name__ == "__main__":
    unittest.main()
