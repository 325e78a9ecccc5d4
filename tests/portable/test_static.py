"""The static programs, in a root that has nothing but themselves and their input."""
import os
import shutil

from harness import BUILD
from portable import Portable


class EmptyRoot(Portable):
    def in_root(self, *words):
        (self.folder / "tmp").mkdir()
        return [*([] if os.geteuid() == 0 else ["unshare", "--map-root-user"]),
                shutil.which("chroot", path="/usr/sbin:/usr/bin"), ".", *words]

    def test_this_machine(self):
        shutil.copy(BUILD / "static/zpcie", self.folder)
        self.assert_writes_the_same_bytes(self.in_root("/zpcie"))

    def test_s390x(self):
        shutil.copy(BUILD / "static-s390x/zpcie", self.folder)
        shutil.copy(shutil.which("qemu-s390x-static"), self.folder)
        self.assert_writes_the_same_bytes(self.in_root("/qemu-s390x-static", "/zpcie"))
