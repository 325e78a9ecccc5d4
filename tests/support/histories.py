"""Synthetic sites over months or years, as stored rows of six hours each.

A load is a number or a function of the date, and is that of the two slots from 06:00 to 18:00. The
night has a fifth of it. It is in percent of one link, or of one zEDC card, and is spread evenly
over the ports that are named.
"""
import random
from datetime import date, timedelta

COLUMNS = ("platform machine system owner start end seconds pfid pchid port type type_code "
           "device_name pnet_id status bytes_in bytes_out work_units work_units_max_per_s "
           "controller busy_us sync_requests local_rejects remote_rejects schema_version").split()
SLOT = 6 * 3600
START = date(2026, 1, 5)  # a Monday
PAIR = ("100", "110")


def day(number):
    return START + timedelta(number)


def number(when):
    """The inverse of `day`."""
    return (when - START).days


def counts(percent, kind, gbps, inbound):
    if kind == "zedc":
        return {"work_units": round(percent * 1000 * SLOT), "work_units_max_per_s": 100000}
    if kind == "zhyperlink":
        return {"busy_us": round(percent * 10**4 * SLOT)}
    busier = round(percent * gbps * 1.25e6 * SLOT)
    return {"bytes_in": busier if inbound else busier // 4,
            "bytes_out": busier // 4 if inbound else busier}


def history(user, load, days, ports=PAIR, kind="roce", gbps=25, inbound=False, slots=None, **rest):
    """`user` is SYSTEM or SYSTEM:GUEST, and a port is PCHID or PCHID/PORT. `days` count from START.
    `slots(date, slot)` replaces `load`, and gives None for no row. `rest` sets other columns."""
    system, _, guest = user.partition(":")
    fixed = {"platform": "zvm" if guest else "zos", "machine": "M1", "system": system,
             "owner": guest or "VTAM", "seconds": SLOT, "type": kind, "schema_version": 1}
    if kind in ("roce", "network_express"):
        fixed.update(device_name=f"{gbps}GbE", pnet_id="NETA")
    lines = []
    for when in map(day, range(days) if isinstance(days, int) else days):
        peak = load(when) if callable(load) else load
        for slot in range(4):
            percent = slots(when, slot) if slots else peak if slot in (1, 2) else peak / 5
            end = when + timedelta(slot // 3)
            for name in ports if percent is not None else ():
                pchid, _, port = name.partition("/")
                row = {**fixed, "start": f"{when}T{6 * slot:02}:00:00Z",
                       "end": f"{end}T{6 * (slot + 1) % 24:02}:00:00Z", "pchid": f"0x{pchid}",
                       "pfid": f"0x{pchid}{port or 1}{sum(user.encode()) % 4096:03X}",
                       "port": "" if kind == "zedc" else port or 1,
                       **counts(percent / len(ports), kind, gbps, inbound), **rest}
                lines.append(",".join(str(row.get(column, "")) for column in COLUMNS) + "\n")
    return "".join(lines)


def site(*parts):
    """The words that give these rows to a command."""
    return (",".join(COLUMNS) + "\n" + "".join(parts)).encode(), "--every", "6h"


def between(first, last, inside, outside):
    """A load that is `inside` from one ISO date to another, both included."""
    return lambda when: inside if first <= when.isoformat() <= last else outside


def is_month_end(when, count=2):
    return (when + timedelta(count)).month != when.month


def random_history(seed, is_for_budget=False):
    """One or two networks, or zEDC cards, with users that grow, peak, arrive and fail. Returns the
    rows, and options that may hold a what-if: for a budget, one with dates or a new machine."""
    chance = random.Random(seed)
    kind = chance.choice(["roce", "roce", "network_express", "zedc"])
    length = chance.randint(20, 150)
    cards = [f"{0x100 + 0x10 * card:X}" for card in range(chance.randint(1, 3))]
    speeds = {card: chance.choice([10, 25, 25]) for card in cards}
    users = ["SYSA", "SYSB", "VM:G1", "VM:G2"][:chance.randint(2, 4)]
    parts, port_of = [], {}
    for user in users:
        level, slope = chance.uniform(3, 24), chance.choice([0, 0, 0.002, 0.006])
        month_ends, spike = chance.choice([1, 1, 1.6]), day(chance.randrange(3 * length))
        first = chance.choice([0, 0, 0, length // 2])
        port = chance.choice([1, 1, 2])
        port_of[user] = port
        inbound = chance.random() < 0.5

        def load(when):
            return (weight * level * (1 + slope * number(when)) * chance.uniform(0.97, 1)
                    * (month_ends if is_month_end(when) else 1) * (3 if when == spike else 1))
        own = cards if user == "SYSA" else chance.sample(cards, chance.randint(1, len(cards)))
        for card in own:
            weight = chance.choice([0.2, 1, 1, 2.5])
            fails = length - 3 if chance.random() < 0.06 else length
            common = {"ports": [f"{card}/{port}"], "kind": kind, "gbps": speeds[card],
                      **({} if kind == "zedc" else {"pnet_id": f"NET{port}"})}
            parts.append(history(user, load, range(first, fails), inbound=inbound, **common))
            if kind != "zedc" and ":" not in user:
                parts.append(history(user, 0, range(fails, length), status="error", **common))
    options = chance.choice([[], [], ["--growth", "40"], ["--horizon", "3d"], ["--horizon", "1y"],
                             ["--one-card", "SYSB"], ["--threshold", "45"]])
    change = chance.choice([None, None, "grow 60%", f"lose {cards[0]}", "grow SYSA 150%; balance"])
    if is_for_budget:
        first, second = (day(length + chance.randrange(200)) for _ in range(2))
        change = "; ".join(chance.sample([
            f"grow {chance.choice([40, 150, -30])}% starting {first}",
            f"remove SYSB starting {second}", f"grow SYSA 80% starting {second}", "balance",
            f"replace M1 with {'z14' if kind == 'zedc' else chance.choice(['z17', 'z16 at 10'])}",
        ], 3))
        if kind != "zedc":
            change = f"new DB 6 on {cards[0]}/{port_of['SYSA']} starting {first}; {change}"
    return parts, options + (["--what-if", change] if change else [])
