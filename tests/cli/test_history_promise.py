"""A history gives what its files give, however they came: for random sites, from a seed."""
import gzip
import io
import random
import shutil
import zipfile

from databases import public_tables, query
from harness import Case
from records import (DAY, HOUR, iso, smf_machine, smf_pcie, snapshot, vm_configuration, vm_event,
                     vm_sample, vm_system, zos_function)

DAYS = 12
COMMANDS = (["convert"], ["convert", "--every", "1d"], ["events"], ["inventory"],
            ["usage", "--by", "system,owner"], ["compare", "--by", "pchid", "--every", "1h"],
            ["timeline", "--speed", 25, "--every", "1h"], ["capacity", "--speed", 25])


def monitor_files(chance, name):
    """The configuration is in few files, and changes. Blocks stand still, and are reset."""
    functions = [{"pfid": pfid, "sent": 0, "clock": HOUR, "pchid": 0x140, "still": 0}
                 for pfid in (0x11, 0x12)]
    at = chance.uniform(0, HOUR)
    for day in range(DAYS):
        records = []
        for one in functions:
            if chance.random() < 0.25:
                one["pchid"] = chance.choice([0x140, 0x140, 0x17C])
                records.append(vm_configuration(at, one["pfid"], one["pchid"]))
        while at < (day + 1) * DAY:
            step = chance.choices([600, 50 * 60, 3 * HOUR], [3, 20, 1])[0]
            at += step
            for one in functions:
                one["still"] = max(one["still"] - 1, 0) + (chance.random() < 0.01) * 40
                if chance.random() < 0.02:
                    records.append(vm_event(chance.choice([40, 41]), at - 1, one["pfid"]))
                if not one["still"]:
                    one["sent"] += chance.randrange(step * 10**9)
                    one["clock"] = at + HOUR
                records.append(vm_sample(at, one["sent"] // 999, one["pfid"], clock=one["clock"],
                                         sent=one["sent"]))
        # A file may name its system only after some of its records.
        records.insert(chance.choice([0, 0, 9]), vm_system(day * DAY, name, partition=name))
        yield b"".join(records)


def smf_files(chance):
    """Only some files name the machine, and the system moves."""
    serial = "45A01"
    for day in range(DAYS):
        serial = "B7C02" if chance.random() < 0.1 else serial
        names_machine = chance.random() < 0.3
        yield b"".join(
            (smf_machine(serial, at=at, seconds=3000) if names_machine else b"") +
            smf_pcie(zos_function(sent=chance.randrange(10**12), milliseconds=3000000), at=at,
                     seconds=3000)
            for at in range(0, DAYS * DAY, 3000) if at // DAY == day)


def linux_files(chance):
    host = "lnx1"
    for day in range(DAYS):
        host = chance.choice(["lnx1", "lnx2", "lnx3"]) if chance.random() < 0.2 else host
        yield b"".join(snapshot(at, at * 10**9 + chance.randrange(10**12), host=host)
                       for at in range(day * DAY, (day + 1) * DAY, HOUR))


def zipped(parts):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        for number, part in enumerate(parts):
            members.writestr(f"part{number}", part)
    return archive.getvalue()


class Promise(Case):
    def random_files(self, chance):
        """Each lies in a folder of its own, so that they can all have the same name."""
        parts = [*monitor_files(chance, "ZVM01"), *monitor_files(chance, "ZVM02"),
                 *smf_files(chance), *linux_files(chance)]
        for every, form in (("1w", "csv"), ("1h", "jsonl"), ("1d", "json")):
            first = chance.randrange(len(parts))
            parts.append(self.zpcie("convert", *parts[first:first + 5], "--every", every, "-f",
                                    form))
        parts += [part[:chance.randrange(300, len(part))] for part in chance.sample(parts, 5)]
        chance.shuffle(parts)
        parts = [zipped(parts[:4]), gzip.compress(parts[4]), *parts[5:-6]]
        return [self.file(part, f"{self.seed}/{number:02}/data")
                for number, part in enumerate(dict.fromkeys(parts))]

    def assert_same_rows(self, history, files, words):
        ours = self.rows(words[0], history, *words[1:])
        theirs = self.rows(words[0], *files, *words[1:], status=(0, 3))
        self.assertEqual(len(ours), len(theirs), words)
        for row, expected in zip(ours, theirs):
            self.assertEqual(row, expected, words)

    def assert_tables_are_current(self, history):
        rebuilt = shutil.copy(history, self.folder / "rebuilt.db")
        status = self.rows("archive", rebuilt, "--rebuild")
        self.assertEqual(self.rows("archive", history), status)
        for (name, rows), expected in zip(public_tables(history).items(),
                                          public_tables(rebuilt).values()):
            self.assertFalse(set(rows) ^ set(expected), name)
            self.assertEqual(len(rows), len(expected), name)

    def test_any_grouping_order_repeat_cut_and_removal(self):
        for self.seed in range(4):
            with self.subTest(seed=self.seed):
                chance = random.Random(self.seed)
                files, history = self.random_files(chance), self.folder / f"{self.seed}.db"
                waiting = list(files)
                while waiting:
                    count = chance.choice([1, 1, 2, 9])
                    self.zpcie("archive", history, *waiting[:count], chance.choice(files),
                               status=(0, 3))
                    del waiting[:count]
                    if chance.random() < 0.3:
                        self.assert_tables_are_current(history)
                for file in chance.sample(files, 3):
                    self.zpcie("archive", history, "--remove", file)
                    files.remove(file)
                    self.assert_tables_are_current(history)
                for words in COMMANDS:
                    self.assert_same_rows(history, files, words)
                    start = chance.randrange(DAYS * 24) * HOUR
                    self.assert_same_rows(history, files, [*words, "--from", iso(start),
                                                           "--to", iso(start + 30 * HOUR)])
                self.assertEqual(
                    dict(query(history, "SELECT system, sum(bytes_out) FROM samples GROUP BY 1 "
                                        "HAVING sum(bytes_out)")),
                    self.totals_by_system(files))
                self.assert_later_rows_survive(history, chance.randrange(DAYS - 7) * DAY)

    def assert_later_rows_survive(self, history, time):
        """Not those of stored weeks, whose rest depends on the shorter rows that go."""
        later = ("convert", history, "--from", iso(time + 7 * DAY))
        before = self.rows(*later)
        self.zpcie("archive", history, "--drop-before", iso(time))
        self.assertEqual(self.rows(*later), before)
        self.assert_tables_are_current(history)

    def totals_by_system(self, files):
        totals = {}
        for system, sent in self.values("system bytes_out", "usage", *files, status=(0, 3)):
            totals[system] = totals.get(system, 0) + (sent or 0)
        return totals
