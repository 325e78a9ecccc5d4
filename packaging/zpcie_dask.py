#!/usr/bin/python3
"""Runs `zpcie extract` on a Dask cluster, and then one zpcie command on the extracts.

  zpcie_dask.py --scheduler ADDRESS --extracts DIR FILE... -- report -o report.html

The files, DIR and zpcie must have the same paths on every worker. A lost worker's files are done
again, and files that an earlier run has finished are skipped unless they have changed.
"""
import argparse
import hashlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import unquote_to_bytes

from distributed import Client

COMPLETE, FAILED, DAMAGED = 0, 1, 3


def list_files(paths: list[Path], zpcie: str) -> dict[Path, bool]:
    """Each file that zpcie would read, and whether it was found in a folder."""
    listing = subprocess.check_output([zpcie, "info", "--files", "-f", "jsonl", "--", *paths])
    return {Path(os.fsdecode(unquote_to_bytes(row["path"]))).resolve(): row["in_folder"] == "yes"
            for row in map(json.loads, listing.splitlines())}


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
                return COMPLETE, ""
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


def run_on_extracts(results: dict[Path, Path], files: dict[Path, bool], zpcie: str,
                    command: list[str]) -> int:
    """Links stand for this run's extracts, since DIR may hold others' and there may be many.

    A file that gave no extract is passed on itself, for zpcie to judge as it always would.
    """
    with tempfile.TemporaryDirectory() as links:
        named = []
        for number, (source, is_in_folder) in enumerate(files.items()):
            result = results.get(source)
            if result and result.is_dir():
                Path(links, result.name).symlink_to(result / "extracts")
            elif is_in_folder:
                Path(links, f"{number}-{source.name}"[:200]).symlink_to(source)
            else:
                named.append(str(source))
        folders = [links] if any(Path(links).iterdir()) else []
        return subprocess.run([zpcie, *command, *folders, *named]).returncode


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
    try:
        files = {source: is_in_folder
                 for source, is_in_folder in list_files(options.files, options.zpcie).items()
                 if not source.is_relative_to(extracts)}
        extracts.mkdir(parents=True, exist_ok=True)
        results = {source: result_folder(source, extracts) for source in files if source.is_file()}
        outcomes = extract_all(results, options.scheduler, options.zpcie)
    except (OSError, RuntimeError, subprocess.CalledProcessError) as error:
        print(f"zpcie_dask: {error}", file=sys.stderr)
        return FAILED
    sys.stderr.write("".join(messages for _, messages in outcomes))
    worst = max((status for status, _ in outcomes), default=COMPLETE)
    if worst == DAMAGED and "--strict" in command:
        return FAILED
    return run_on_extracts(results, files, options.zpcie, command) or worst


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
