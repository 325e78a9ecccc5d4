"""Runs cmocka programs and unittest modules side by side, and ends with one line of totals."""
import argparse
import io
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import time
import unittest
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

TESTS = Path(__file__).resolve().parent


@dataclass
class Outcome:
    ran: int = 0
    failed: int = 0
    skipped: int = 0
    complaint: str = ""


def run_program(path: str) -> Outcome:
    run = subprocess.run([*os.environ.get("EMULATOR", "").split(), path], text=True,
                         errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    ran, passed = (len(re.findall(rf"^\[ +{word} +\]", run.stdout, re.M)) for word in ("RUN", "OK"))
    if run.returncode == 0:
        return Outcome(ran)
    # A sanitizer can fail a program whose tests have all passed.
    failed = max(ran - passed, 1)
    return Outcome(max(ran, failed), failed, complaint=f"{path} failed:\n{run.stdout}")


def run_class(name: str) -> Outcome:
    said = io.StringIO()
    result = unittest.TextTestRunner(said).run(unittest.defaultTestLoader.loadTestsFromName(name))
    # A test counts once, however many of its subtests fail.
    failed = {getattr(test, "test_case", test).id() for test, _ in result.failures + result.errors}
    return Outcome(max(result.testsRun, len(failed)), len(failed), len(result.skipped),
                   said.getvalue() if failed else "")


def run_one(name: str) -> Outcome:
    """When the pool stops this worker, the interrupt also ends the program that it is running."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Dask's test starts processes, which multiprocessing does not allow a daemon to do.
    multiprocessing.current_process().daemon = False
    try:
        return run_program(name) if os.sep in name else run_class(name)
    except KeyboardInterrupt:
        os._exit(1)
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def classes_in(module: Path) -> Iterator[str]:
    if str(module.parent) not in sys.path:
        sys.path.insert(0, str(module.parent))
    for name, member in vars(__import__(module.stem)).items():
        if (isinstance(member, type) and issubclass(member, unittest.TestCase)
                and member.__module__ == module.stem):
            yield f"{module.stem}.{name}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--stop", action="store_true", help="at the first failure")
    parser.add_argument("--only", default="", help="those whose path contains this")
    parser.add_argument("paths", nargs="+", type=Path, help="programs and modules")
    options = parser.parse_args()
    sys.path.insert(0, str(TESTS / "support"))
    names = [name for path in options.paths if options.only in str(path)
             for name in (classes_in(path) if path.suffix == ".py" else [str(path.resolve())])]

    total, start = Outcome(), time.monotonic()
    with multiprocessing.get_context("fork").Pool(options.jobs) as pool:
        for outcome in pool.imap_unordered(run_one, names):
            print(outcome.complaint, end="", flush=True)
            total.ran += outcome.ran
            total.failed += outcome.failed
            total.skipped += outcome.skipped
            if outcome.failed and options.stop:
                break
    print(f"tests: {total.ran - total.failed - total.skipped} passed, {total.failed} failed, "
          f"{total.skipped} skipped, in {time.monotonic() - start:.0f} s")
    return 1 if total.failed or not total.ran else 0


if __name__ == "__main__":
    sys.exit(main())
