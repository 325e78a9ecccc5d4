"""The benchmark: bench.py BUILD [NAME...]. docs/performance.md gives the method.

Inputs are generated under BUILD/bench and kept for the next run. They take about 17 GB.
"""
import os
import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Callable

from browser import Browser

RUNS = 5
BUILD = Path(sys.argv[1]).resolve()
DATA = BUILD / "bench"
ZPCIE = BUILD / "zpcie"

Command = list[str | Path]


@dataclass
class Cost:
    seconds: float
    mebibytes: float


def run(command: Command, expected_status: int = 0) -> Cost:
    start = time.perf_counter()
    messages = subprocess.DEVNULL if expected_status else None
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=messages) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != expected_status:
        sys.exit(f"failed: {command}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def measure(*commands: Command, runs: int = RUNS) -> list[Cost]:
    """Median time and highest memory. The commands take turns, after a run to warm the cache."""
    os.sync()  # Or the kernel would take a core to write out what has just been generated.
    rounds = [[run(command) for command in commands] for _ in range(1 + runs)][1:]
    return [
        Cost(statistics.median(cost.seconds for cost in costs), max(c.mebibytes for c in costs))
        for costs in zip(*rounds)
    ]


def show(work: str, ours: Cost, baseline_name: str, baseline: Cost, target: float) -> None:
    ratio = ours.seconds / baseline.seconds
    print(
        f"| {work} | {ours.seconds:.3f} s | {baseline_name} | {baseline.seconds:.3f} s "
        f"| {ratio:.2f} | {target} | {'met' if ratio <= target else 'missed'} |",
        flush=True,
    )


def show_memory(work: str, ours: Cost, beside: str, limit: int = 256) -> None:
    verdict = "met" if ours.mebibytes < limit else "missed"
    print(f"| {work} | {ours.mebibytes:.0f} MiB | {beside} | | {limit} MiB | {verdict} |",
          flush=True)


def compare(work: str, ours: Command, baseline_name: str, baseline: Command, target: float) -> None:
    costs = measure(ours, baseline)
    show(work, costs[0], baseline_name, costs[1], target)


def zpcie(*words: str | Path) -> Command:
    return [ZPCIE, words[0], "--quiet", *words[1:]]


def made(name: str, make: Callable[[Path], object]) -> Path:
    """The file or folder DATA/name, which `make` is asked for if it is not there yet."""
    path, partial = DATA / name, DATA / f"{name}.partial"
    if not path.exists():
        DATA.mkdir(exist_ok=True)
        make(partial)
        partial.rename(path)
    return path


def site(name: str, options: str) -> Path:
    def make(folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        subprocess.run([BUILD / "zpcie-samples", *options.split(), folder], check=True)

    return made(name, make)


def filtered(name: str, source: Path, command: Command) -> Path:
    def make(path: Path) -> None:
        with source.open("rb") as plain, path.open("wb") as output:
            subprocess.run(command, stdin=plain, stdout=output, check=True)

    return made(name, make)


def dense_site(millions: int) -> Path:
    """Ten copies of the site's 32 functions, on both platforms every 15 minutes."""
    return site(f"dense-{millions}", f"--copies 10 --sample-seconds 900 --hours {782 * millions}")


def small_dump(day: int = 0) -> Path:
    options = "--sample-seconds 86400 --filler 440000"
    return site(f"day-{day}", f"--first-day {day} {options}") / "synthetic.smf"


def bench_skipping() -> None:
    dump = site("sparse-smf", "--days 12 --sample-seconds 86400 --filler 290000") / "synthetic.smf"
    options = "--days 3 --rmf-minutes 60 --filler 212000"
    monwrite = site("sparse-monitor", options) / "synthetic-ZVM01.mon"
    for work, path in (("`convert`, 1 GB of SMF", dump), ("`convert`, 1 GB of MONWRITE", monwrite)):
        compare(work, zpcie("convert", path), "`cat`", ["cat", path], 1.5)


def bench_writing() -> None:
    for name, form, target in (("CSV", "csv", 1.3), ("JSON Lines", "jsonl", 0.7)):
        convert, output = zpcie("convert", dense_site(2), "-f", form), DATA / "output"
        run([*convert, "-o", output])
        compare(f"`convert` to {name}, 2 M rows", convert, "`md5sum`", ["md5sum", output], target)
        output.unlink()


def bench_package() -> None:
    package, rows = DATA / "package", DATA / "output.jsonl"
    whole, plain = measure(zpcie("convert", dense_site(2), "--all", "-o", package),
                           zpcie("convert", dense_site(2), "--nulls", "-o", rows))
    show("`convert --all`, 2 M rows", whole, "`--nulls` to JSON Lines", plain, 1.3)
    show_memory("Its memory", whole, f"`--nulls` | {plain.mebibytes:.0f} MiB")
    shutil.rmtree(package)
    rows.unlink()


def bench_reports() -> None:
    names = ("convert", "capacity", "compare")
    convert, *reports = measure(*(zpcie(name, dense_site(2)) for name in names))
    for name, cost in zip(names[1:], reports):
        show(f"`{name}`, 2 M rows", cost, "`convert` to CSV", convert, 1)


def converted(ending: str, *words: str | Path) -> Path:
    def make(path: Path) -> None:
        named = path.with_name(f"new.{ending}")
        run(zpcie("convert", *(words or [dense_site(2)]), "-o", named))
        named.rename(path)

    return made(f"rows.{ending}", make)


def bench_compressing() -> None:
    plain = converted("jsonl")
    for ending, tool, target in (("gz", "gzip -6", 0.25), ("zst", "zstd -T2", 1.5)):
        ours, theirs = DATA / f"ours.jsonl.{ending}", DATA / "theirs"
        costs = measure(zpcie("convert", dense_site(2), "-o", ours),
                        ["sh", "-c", f'{tool} < "$0" > "$1"', plain, theirs],
                        runs=1 if ending == "gz" else RUNS)
        show(f"`convert` to JSON Lines in .{ending}", costs[0], f"`{tool}`", costs[1], target)
        size, their_size = (path.stat().st_size / 1e6 for path in (ours, theirs))
        print(f"| Its size | {size:.0f} MB | `{tool}` | {their_size:.0f} MB "
              f"| {size / their_size:.2f} | 1.15 "
              f"| {'met' if size <= 1.15 * their_size else 'missed'} |", flush=True)
        ours.unlink()
        theirs.unlink()


def bench_archives() -> None:
    path = converted("csv")
    compare("`capacity` from CSV", zpcie("capacity", path), "`md5sum`", ["md5sum", path], 1.1)
    forms = (("JSON Lines", "jsonl", 0.6), ("JSON", "json", 0.6),
             ("JSON Lines in .zst", "jsonl.zst", 0.7), ("JSON Lines in .gz", "jsonl.gz", 1.2))
    baseline, *costs = measure(["md5sum", converted("jsonl")],
                               *(zpcie("capacity", converted(ending)) for _, ending, _ in forms))
    for (name, _, target), cost in zip(forms, costs):
        show(f"`capacity` from {name}", cost, "`md5sum` of the JSON Lines", baseline, target)


def bench_joining() -> None:
    minutes = site("minutes", "--days 56 --copies 4")
    single, joined = (converted(f"{every}.csv.zst", minutes, "--platform", "zvm", "--every", every)
                      for every in ("1m", "15m"))
    compare("`report` from rows joined to 15m", zpcie("report", joined, "-o", "-"),
            "one-minute rows", zpcie("report", single, "-o", "-"), 0.15)


def daily_files() -> list[Path]:
    """A folder for each day of a year. Extracts leave the baseline no records to skip."""
    def make(folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        for day in range(366):
            whole = site("one-day", f"--first-day {day}")
            run(zpcie("extract", whole, "-o", folder / f"{day:03}"))
            shutil.rmtree(whole)

    return sorted(made("daily", make).iterdir())


def show_history_size(history: Path, days: list[Path], joined: Path) -> None:
    extracts = sum(len(subprocess.check_output(["zstd", "-qc", *day.iterdir()])) for day in days)
    size, parts = history.stat().st_size / 1e6, (extracts + joined.stat().st_size) / 1e6
    print(f"| Its size | {size:.0f} MB | `.zst` of extracts and joined rows | {parts:.0f} MB "
          f"| {size / parts:.2f} | 2 | {'met' if size <= 2 * parts else 'missed'} |", flush=True)


def add_again(history: Path, day: Path) -> Cost:
    """The median cost of adding a day, which is taken out again after each run."""
    costs = []
    for _ in range(RUNS):
        costs.append(run(zpcie("archive", history, day)))
        run(zpcie("archive", history, *(f"--remove={path}" for path in day.iterdir())))
    return sorted(costs, key=lambda cost: cost.seconds)[RUNS // 2]


def bench_history() -> None:
    *days, next_day = daily_files()
    year, short, joined = DATA / "year.db", DATA / "ten-days.db", DATA / "joined.csv.zst"
    load: Command = ["sh", "-c", 'rm -f "$3"; exec "$0" "$@"', *zpcie("archive", year, *days)]
    loading, joining = measure(load, zpcie("convert", *days, "--every", "15m", "-o", joined))
    show("`archive`, a year of daily files", loading, "`convert --every 15m` to .zst", joining, 3)
    show_memory("Its memory", loading, f"the same | {joining.mebibytes:.0f} MiB")
    show_history_size(year, days, joined)
    short.unlink(missing_ok=True)
    run(zpcie("archive", short, *days[-10:]))
    show("Adding a day to it", add_again(year, next_day), "a history of ten days",
         add_again(short, next_day), 1.5)
    week = ["--from", "2027-01-24", "--to", "2027-01-31"]
    compare("`compare`, a week of it", zpcie("compare", year, *week), "a history of ten days",
            zpcie("compare", short, *week), 1.5)
    compare("`capacity`, all of it", zpcie("capacity", year), "the files", zpcie("capacity", *days),
            1.5)
    for path in (year, short, joined):
        path.unlink()


def bench_listings() -> None:
    dump, output = zpcie("dump", dense_site(2)), DATA / "output"
    run([*dump, "-o", output])
    compare("`dump` to JSON Lines", dump, "`md5sum`", ["md5sum", output], 3)
    output.unlink()
    names = ("capacity", "inventory", "events")
    capacity, *listings = measure(*(zpcie(name, dense_site(2)) for name in names))
    for name, cost in zip(names[1:], listings):
        show(f"`{name}`, 2 M rows", cost, "`capacity`", capacity, 1)


def csv_rows(name: str, days: int, seconds: int, functions: list[tuple[str, int, str]]) -> Path:
    """A function is its first four columns, its port and its network. They fill a third of the
    links."""
    def make(path: Path) -> None:
        ports = len({port for _, port, _ in functions})
        most = 3125 * 10**6 * seconds * 2 * ports // (3 * len(functions))
        with path.open("w") as rows:
            rows.write("platform,machine,system,owner,start,end,seconds,pfid,pchid,port,type,"
                       "pnet_id,bytes_in,bytes_out,schema_version\n")
            for row in range(days * 86400 // seconds):
                start, end = (time.strftime("%FT%T.000Z", time.gmtime(1770001200 + seconds * at))
                              for at in (row, row + 1))
                for pfid, (user, port, network) in enumerate(functions):
                    sent = (row * 7919 + pfid * 104729) % 1000 * most // 1000
                    rows.write(f"{user},{start},{end},{seconds},0x{pfid:X},0x{4 * port:X},1,roce,"
                               f"{network},{sent // 2},{sent},1\n")

    return made(f"{name}.csv", make)


def pool(ports: int) -> Path:
    """Four weeks of one network: a z/OS system on every port, and a guest on every two."""
    return csv_rows(f"pool-{ports}", 28, 900, [
        (user, port, "N0") for port in range(ports)
        for user in ("zos,M,SYSA,VTAM", f"zvm,M,VM,G{port // 2}")])


def bench_planning() -> None:
    compare("`capacity`, 160 ports in a pool", zpcie("capacity", pool(160), "--speed", "25"),
            "16 ports", zpcie("capacity", pool(16), "--speed", "25"), 30)
    year: Command = [site("year", "--days 365 --copies 5 --sample-seconds 900"), "--speed", "25"]
    compare("`plan`, a year of 60 ports", zpcie("plan", *year), "`capacity`",
            zpcie("capacity", *year), 2)
    report = run(zpcie("report", *year, "-o", "-"))
    show_memory("`report` on that year", report, f"its time | {report.seconds:.3f} s")


def guests(count: int) -> Path:
    return csv_rows(f"guests-{count}", 35, 3600, [
        (f"zvm,M,VM,G{guest}", (guest + side * (1 + guest // 16 % 15)) % 16, "N0")
        for guest in range(count) for side in (0, 1)])


def bench_large_sites() -> None:
    def report(rows: Path) -> Command:
        return zpcie("report", rows, "--speed", "25", "-o", "-")

    many, few = measure(report(guests(3200)), report(guests(320)), runs=3)
    show("`report`, 3,200 guests on 16 ports", many, "320 guests", few, 12)
    show_memory("Its memory", many, f"the same | {few.mebibytes:.0f} MiB", 400)
    long, short = measure(*(
        report(csv_rows(f"years-{years}", 365 * years, 3600, [
            ("zos,M,SYSA,VTAM", port, f"N{port // 16}") for port in range(60)]))
        for years in (10, 1)), runs=3)
    show("`report`, ten years of 60 ports", long, "one year", short, 12)
    show_memory("Its memory", long, f"the same | {short.mebibytes:.0f} MiB", 500)


def bench_refusal() -> None:
    days = site("120-days", "--days 120 --sample-seconds 900")
    cost = run(zpcie("compare", days, "--every", "1s", "-o", DATA / "never.html"), 1)
    print(f"| Refusing 120 days in slots of a second | {cost.seconds:.3f} s | | | | 1 s "
          f"| {'met' if cost.seconds < 1 else 'missed'} |")
    show_memory("Its memory", cost, " |")


def bench_what_if() -> None:
    def scenario(rows: Path, lines: list[str], count: int) -> Command:
        path = DATA / f"scenario-{count}.txt"
        path.write_text("".join(
            lines[number % len(lines)].format(
                number=number, day=date(2026, 4, 1) + timedelta(number)) + "\n"
            for number in range(count)))
        return zpcie("plan", rows, "--speed", "25", "--scenario", path)

    add, new, grow = "add like 0", "new U{number} 0.001 on N0", "grow 0.01%"
    starting = " starting {day}"
    for name, rows, lines in (
            ("`add`", guests(320), [add]),
            ("`new`", guests(320), [new]),
            ("`add` and `new`", guests(320), [add, new]),
            ("`grow`, every tenth with a date", guests(320), [grow + starting] + 9 * [grow]),
            ("`add` and `new`, on two ports", pool(2), [add, new]),
            ("`new` with a date", pool(2), [new + starting]),
            ("`new` and `grow` with a date", pool(2), [new + starting, grow + starting])):
        compare(f"A what-if of 1,000 lines of {name}", scenario(rows, lines, 1000), "100 lines",
                scenario(rows, lines, 100), 12)


def bench_page() -> None:
    page = DATA / "page.html"
    run(zpcie("report", pool(200), "--speed", "25", "-o", page))
    seconds = []
    for _ in range(RUNS):
        browser = Browser()
        start = time.perf_counter()
        browser.open(page)
        browser.settle()
        seconds.append(time.perf_counter() - start)
        browser.close()
    median = statistics.median(seconds)
    print(f"| Opening the report of 200 ports | {median:.3f} s | its size "
          f"| {page.stat().st_size / 1e6:.1f} MB | | 3 s | {'met' if median < 3 else 'missed'} |")


def bench_gzip() -> None:
    path = filtered("day.gz", small_dump(), ["gzip"])
    compare("`convert`, gzip", zpcie("convert", path), "`gzip -dc`", ["gzip", "-dc", path], 0.6)


def bench_terse() -> None:
    for method in ("PACK", "SPACK"):
        wrap: Command = [BUILD / "tests/bench/wrap", f"terse-{method.lower()}"]
        unpack = zpcie("unpack", filtered(f"day.{method}", small_dump(), wrap))
        compare(f"`unpack`, TERSE {method}", unpack, "`md5sum`", ["md5sum", small_dump()], 2.5)


def bench_jobs() -> None:
    def make(folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        for day in range(1, 9):
            filtered("part.gz", small_dump(day), ["gzip"]).rename(folder / f"{day}.gz")
            shutil.rmtree(small_dump(day).parent)

    convert = zpcie("convert", made("eight", make), "--jobs")
    compare("8 gzip files, `--jobs 2`", [*convert, "2"], "`--jobs 1`", [*convert, "1"], 0.6)


def bench_scale() -> None:
    small, large = measure(zpcie("convert", dense_site(2)), zpcie("convert", dense_site(20)))
    show("`convert`, 20 M rows", large, "2 M rows", small, 12)
    show_memory("Peak memory, 20 M rows", large, f"2 M rows | {small.mebibytes:.0f} MiB")
    archive = DATA / "large.jsonl.zst"
    for work, command in (("joined and compressed",
                           zpcie("convert", dense_site(20), "--every", "1h", "-o", archive)),
                          ("read back", zpcie("convert", converted("20.csv.zst", dense_site(20))))):
        cost = run(command)
        show_memory(f"The same, {work}", cost, f"its time | {cost.seconds:.3f} s")
    archive.unlink()


BENCHES = {
    "skipping": bench_skipping,
    "writing": bench_writing,
    "package": bench_package,
    "reports": bench_reports,
    "compressing": bench_compressing,
    "archives": bench_archives,
    "joining": bench_joining,
    "history": bench_history,
    "listings": bench_listings,
    "planning": bench_planning,
    "large-sites": bench_large_sites,
    "refusal": bench_refusal,
    "what-if": bench_what_if,
    "page": bench_page,
    "gzip": bench_gzip,
    "terse": bench_terse,
    "jobs": bench_jobs,
    "scale": bench_scale,
}

print("| Work | Result | Baseline | Its result | Ratio | Target | |")
print("|---|--:|---|--:|--:|--:|---|", flush=True)
for chosen in sys.argv[2:] or BENCHES:
    BENCHES[chosen]()
