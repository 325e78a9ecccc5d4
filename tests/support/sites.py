"""Synthetic sites with a history, as stored rows of an hour each on 25 Gb/s links."""
import json
import random
from functools import lru_cache

from records import HOUR, iso

HEADER = ("platform,machine,system,owner,start,end,seconds,pfid,pchid,port,type,device_name,"
          "pnet_id,bytes_in,bytes_out,schema_version\n")
PERCENT = 3125 * 10**6 * HOUR // 100
WEEK = 7 * 24

time_of = lru_cache(None)(lambda hour: iso(hour * HOUR))


def rows(user, pchid, load, hours=range(5 * WEEK), machine="M1", network="NETA", name="25GbE"):
    """`user` is SYSTEM or SYSTEM:GUEST, and `load` a percentage or a function of the hour."""
    system, _, guest = user.partition(":")
    pfid = pchid << 8 | sum(guest.encode()) % 256
    return "".join(
        f"{'zvm' if guest else 'zos'},{machine},{system},{guest or 'VTAM'},{time_of(hour)},"
        f"{time_of(hour + 1)},3600,0x{pfid:X},0x{pchid:X},1,roce,{name},{network},0,"
        f"{round(PERCENT * (load(hour) if callable(load) else load))},1\n" for hour in hours)


def site(*parts):
    """The words that give these rows to a command."""
    return (HEADER + "".join(parts)).encode(), "--every", "1h"


def random_site(seed):
    """Two to four cards of one network, and users on some of them. Nothing changes but the load."""
    chance = random.Random(seed)
    pchids = [0x100 + 0x10 * card for card in range(chance.randint(2, 4))]
    parts = []
    for user in ("SYSA", "SYSB", "VM:G1", "VM:G2"):
        level, phase = chance.uniform(3, 28), chance.randrange(24)
        for pchid in pchids if user == "SYSA" else chance.sample(pchids, chance.randint(1, 2)):
            parts.append(rows(user, pchid, lambda hour: level * chance.uniform(0.5, 1)
                              * (1 + ((hour + phase) % 24 < 8)) / 1.5, range(4 * WEEK)))
    return parts


def sample(user, start, seconds=HOUR, **columns):
    """One stored row. `user` is SYSTEM or SYSTEM:GUEST, and `start` in seconds."""
    system, _, guest = user.partition(":")
    return {"platform": "zvm" if guest else "zos", "machine": "M1", "system": system,
            "owner": guest or "VTAM", "start": iso(start), "end": iso(start + seconds),
            "seconds": seconds, "pfid": f"0x{sum(user.encode()):X}", "pchid": "0x0100", "port": 1,
            "type": "roce", "pnet_id": "NETA", "schema_version": 1, **columns}


def stored(*samples):
    """These rows as an archive in JSON Lines."""
    return "".join(json.dumps(row) + "\n" for row in samples).encode()
