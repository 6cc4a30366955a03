"""What `cmake --install` and CPack give."""

import shutil
import tarfile
import unittest

from harness import PROGRAM, ProgramTest

BUILD = PROGRAM.parent
CONSUMER = """cmake_minimum_required(VERSION 3.16)
project(consumer C)
find_package(rbfweno 1 REQUIRED)
add_executable(example prefix/share/rbfweno/examples/example.c)
target_link_libraries(example rbfweno::rbfweno)
"""


class Install(ProgramTest):
    def test_the_program_and_the_library_work_from_a_prefix(self):
        prefix = self.folder / "prefix"
        self.call("cmake", "--install", BUILD, "--prefix", prefix)
        sod = prefix / "share/rbfweno/cases/sod.json"
        self.assertIn("217 steps", self.call(prefix / "bin/rbfweno", sod).stdout)
        for name in ["man/man1/rbfweno.1", "bash-completion/completions/rbfweno", "rbfweno/case.schema.json"]:
            self.assertTrue((prefix / "share" / name).is_file(), name)

        library = next(prefix.rglob("librbfweno.so"))
        flags = self.call("pkg-config", "--cflags", "--libs", "rbfweno",
                          env={"PKG_CONFIG_PATH": str(library.parent / "pkgconfig")}).stdout.split()
        self.call("cc", prefix / "share/rbfweno/examples/example.c", *flags, f"-Wl,-rpath,{library.parent}", "-o", "example")
        (self.folder / "CMakeLists.txt").write_text(CONSUMER)
        self.call("cmake", "-S", ".", "-B", "consumer", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.call("cmake", "--build", "consumer")
        for example in ["./example", "consumer/example"]:
            self.assertIn("density 0.26", self.call(example, sod).stdout)

        exported = self.call("nm", "-D", "--defined-only", "--format=posix", library).stdout.splitlines()
        self.assertEqual([line for line in exported if " T " in line and not line.startswith("rbfweno_")], [])

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps") and shutil.which("file"), "needs dpkg-dev and file")
    def test_the_debian_package_names_its_dependencies(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake")
        depends = self.call("dpkg-deb", "--field", next(self.folder.glob("*.deb")), "Depends").stdout
        for name in ["libcjson", "libcairo", "libpng", "fonts-dejavu-core"]:
            self.assertIn(name, depends)

    def test_the_source_tarball_has_the_source_and_no_build(self):
        self.call("cpack", "--config", BUILD / "CPackSourceConfig.cmake")
        with tarfile.open(next(self.folder.glob("*.tar.gz"))) as archive:
            top = {name.split("/")[1] for name in archive.getnames() if "/" in name}
        self.assertLessEqual({"CMakeLists.txt", "src", "cases", "scripts", "share"}, top)
        self.assertFalse(top & {".git", "build", "out"})


if __name__ == "__main__":
    unittest.main()
