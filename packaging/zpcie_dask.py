#!/usr/bin/python3
"""Runs `zpcie extract` on a Dask cluster, and then one zpcie command on the extracts.

  zpcie_dask.py --scheduler ADDRESS --extracts DIR FILE... -- report -o report.html

The files, DIR and zpcie must have the same paths on every worker. A lost worker's files are done
again, and files that an earlier run has finished are skipped unless they have changed.
"""
import argparse
import hashlib
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from distributed import Client

COMPLETE, FAILED, DAMAGED = 0, 1, 3


def result_folder(source: Path, extracts: Path) -> Path:
    status = source.stat()
    identity = json.dumps([str(source), status.st_size, status.st_mtime_ns])
    return extracts / hashlib.sha256(identity.encode()).hexdigest()[:32]


def extract(source: Path, result: Path, zpcie: str) -> tuple[int, str]:
    """The exit status and messages. The result appears by one rename, so it is whole if there."""
    with tempfile.TemporaryDirectory(prefix="partial-", dir=result.parent) as scratch:
        work = Path(scratch, "result")
        command = [zpcie, "extract", str(source), "-o", str(work / "extracts")]
        run = subprocess.run(command, stderr=subprocess.PIPE, encoding="utf-8")
        if run.returncode not in (COMPLETE, DAMAGED):
            if "no input could be used" in run.stderr:
                return DAMAGED, run.stderr
            raise RuntimeError(f"{source}: exit status {run.returncode}: {run.stderr}")
        (work / "outcome.json").write_text(json.dumps([run.returncode, run.stderr]))
        try:
            work.rename(result)
        except OSError:
            # A worker that was given up for lost may have finished first.
            if not result.is_dir():
                raise
    return run.returncode, run.stderr


def extract_all(results: dict[Path, Path], scheduler: str, zpcie: str) -> list[tuple[int, str]]:
    done = [result for result in results.values() if result.is_dir()]
    waiting = {source: result for source, result in results.items() if not result.is_dir()}
    print(f"{len(waiting)} files to extract, {len(done)} already done", file=sys.stderr)
    outcomes = [json.loads((result / "outcome.json").read_text()) for result in done]
    with Client(scheduler) as client:  # type: ignore[no-untyped-call]
        futures = client.map(extract, list(waiting), list(waiting.values()), zpcie=zpcie,
                             retries=2, pure=False)
        outcomes += client.gather(futures)
    return [(status, messages) for status, messages in outcomes]


def run_on_extracts(results: list[Path], zpcie: str, command: list[str]) -> int:
    """Links stand for this run's extracts, since DIR may hold others' and there may be many."""
    with tempfile.TemporaryDirectory() as links:
        for result in filter(Path.is_dir, results):
            Path(links, result.name).symlink_to(result / "extracts")
        return subprocess.run([zpcie, *command, links]).returncode


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--scheduler", required=True, metavar="ADDRESS")
    parser.add_argument("--extracts", required=True, type=Path, metavar="DIR")
    parser.add_argument("--zpcie", default="zpcie", metavar="PATH")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    end = words.index("--") if "--" in words else len(words)
    options, command = parser.parse_args(words[:end]), words[end + 1:]
    if not command:
        parser.error("give the zpcie command after --")
    extracts = options.extracts.resolve()
    found = (path.rglob("*") if path.is_dir() else [path] for path in options.files)
    sources = sorted({path.resolve() for paths in found for path in paths if not path.is_dir()})
    try:
        extracts.mkdir(parents=True, exist_ok=True)
        results = {source: result_folder(source, extracts) for source in sources
                   if not source.is_relative_to(extracts)}
        outcomes = extract_all(results, options.scheduler, options.zpcie)
    except (OSError, RuntimeError) as error:
        print(f"zpcie_dask: {error}", file=sys.stderr)
        return FAILED
    sys.stderr.write("".join(messages for _, messages in outcomes))
    status = run_on_extracts(list(results.values()), options.zpcie, command)
    return status or max((status for status, _ in outcomes), default=COMPLETE)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
