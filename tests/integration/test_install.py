"""Installing from the tarball, the package and a clone, and using what is installed."""
import os
import subprocess

from harness import BUILD, ROOT, SAMPLES, Case


class Install(Case):
    def shell(self, script, **variables):
        environment = {**os.environ, "ROOT": str(ROOT), "MAKEFLAGS": f"-s -j{os.cpu_count()}",
                       **variables}
        del environment["BUILD"]
        return subprocess.check_output(["bash", "-euc", script], cwd=self.folder, env=environment,
                                       text=True)

    def assert_runs(self, program):
        inputs = " ".join(str(self.file(path.read_bytes())) for path in SAMPLES)
        self.assertEqual(self.shell(f"{program} convert {inputs}").encode(),
                         self.zpcie("convert", *SAMPLES))
        self.assertIn("Dygraph", self.shell(f"{program} report -q {inputs} -o page; cat page"))

    def test_the_tarball_installs_and_uninstalls(self):
        self.shell(f'make -C "$ROOT" dist BUILD={self.folder}; tar xf zpcie-*.tar.gz;'
                   'make -C zpcie-*/ install DESTDIR="$PWD/stage" PREFIX=/opt/z CC=gcc'
                   ' CFLAGS=-O0 LDFLAGS=-Wl,-z,now')
        self.assert_runs("stage/opt/z/bin/zpcie")
        self.assertIn("BIND_NOW", self.shell("readelf -d stage/opt/z/bin/zpcie"))
        self.assertEqual(self.shell(
            ". stage/opt/z/share/bash-completion/completions/zpcie;"
            "COMP_WORDS=(zpcie capacity --th) COMP_CWORD=2; _zpcie; echo ${COMPREPLY[*]}"),
            "--threshold\n")
        self.shell('make -C zpcie-*/ uninstall DESTDIR="$PWD/stage" PREFIX=/opt/z')
        self.assertEqual(self.shell("find stage ! -type d"), "")

    def test_the_package_runs_and_names_what_it_needs(self):
        self.shell(f'make -C "$ROOT" deb BUILD={BUILD}; cp {BUILD}/zpcie_*.deb zpcie.deb;'
                   "apt-get install --simulate ./zpcie.deb; dpkg-deb --extract zpcie.deb root")
        self.assert_runs("root/usr/bin/zpcie")
        depends = self.shell("dpkg-deb --field zpcie.deb Depends")
        for library in ("libc6", "libcsv3", "libjson-c", "libarchive", "zlib1g", "libzstd"):
            self.assertIn(library, depends)
        self.assertIn("zpcie.1.gz", self.shell("dpkg-deb --contents zpcie.deb"))

    def test_a_clone_installs_the_program_and_the_library(self):
        if not (ROOT / ".git").exists():
            self.skipTest("this is not a git checkout")
        self.shell('git clone -q "file://$ROOT" clone; make -C clone install PREFIX="$PWD/local";'
                   "cp clone/docs/example.c .; rm -rf clone", CFLAGS="-O0")
        self.assert_runs("local/bin/zpcie")

        for listing in ("nm -D --defined-only local/lib/libzpcie.so",
                        "nm -g --defined-only local/lib/libzpcie.a"):
            names = [line.split()[2] for line in self.shell(listing).splitlines() if " " in line]
            self.assertIn("zpcie_next", names)
            self.assertEqual([name for name in names if not name.startswith("zpcie_")], [])
        self.assertIn("[libzpcie.so.1]", self.shell("readelf -d local/lib/libzpcie.so"))

        self.shell("export PKG_CONFIG_PATH=local/lib/pkgconfig; flags='-std=c99 -Wall -Werror';"
                   "cc $flags -o shared example.c $(pkg-config --cflags --libs zpcie);"
                   "cc $flags -static -o static example.c $(pkg-config --static --cflags --libs"
                   " zpcie); localedef -i de_DE -f UTF-8 ./de_DE.UTF-8")
        expected = [f"{start} {system} {pfid} {rate} MB/s out" for start, system, pfid, rate in
                    self.values("start system pfid mb_out_per_s", "convert", *SAMPLES)]
        for program in ("LD_LIBRARY_PATH=local/lib ./shared", "./static"):
            german = f"LOCPATH=$PWD LC_ALL=de_DE.UTF-8 {program} {SAMPLES[0]} {SAMPLES[1]}"
            self.assertEqual(self.shell(german).splitlines(), expected)
            self.zpcie("archive", "pcie.db", *SAMPLES)
            self.assertEqual(self.shell(f"{program} pcie.db").splitlines(), expected)
