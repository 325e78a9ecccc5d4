"""Synthetic SMF and monitor records, built at plain offsets and without zpcie's layout tables."""
from datetime import datetime, timedelta, timezone

START = datetime(2026, 3, 2, 8, tzinfo=timezone.utc)
MINUTE, HOUR, DAY = 60, 3600, 86400
TOD_SECOND = 4096 * 10**6
TOD_START = 0x7D91048BCA000000 + int(START.timestamp()) * TOD_SECOND


def iso(seconds):
    return (START + timedelta(seconds=seconds)).strftime("%Y-%m-%dT%H:%M:%S.%f")[:-3] + "Z"


def block(length, *fields):
    """Bytes with each (offset, width, number or text) in place, as far as it fits."""
    data = bytearray(length)
    for offset, width, value in fields:
        if isinstance(value, str):
            value = value.ljust(width).encode("cp037")
        elif isinstance(value, int):
            value = (value % 256**width).to_bytes(width, "big")
        if offset + width <= length:
            data[offset:offset + width] = value
    return bytes(data)


def spoiled(data, offset, new=b"\xFF\xFF\xFF\xF0"):
    return data[:offset] + new + data[offset + len(new):]


def packed(digits):
    return int(f"{digits}F", 16)


def rmf_record(kind, subtype, sections, at=0, seconds=900, system="SYSA", sysplex="PLEX",
               zone=-5 * HOUR, piece=None, product=None):
    """`sections` has a list of equally long blocks for each triplet after the product's."""
    local = START + timedelta(seconds=at + zone)
    date = packed(f"{local.year - 1900}{local:%j}")
    length = packed(f"{int(seconds // 60)}{round(seconds % 60 * 1000):05}")
    product = product or block(
        120, (10, 4, packed(f"{local:%H%M%S}")), (14, 4, date), (18, 4, length), (50, 1, 7),
        (60, 8, zone * TOD_SECOND), (68, 4, 104), (72, 2, 16), (74, 2, int(bool(piece))),
        (88, 8, sysplex), (96, 8, system), (104, 2, piece[1] if piece else 0),
        (106, 2, piece[0] if piece else 0))
    sections = [[product], *sections]
    triplets, body, start = b"", b"", 28 + 8 * len(sections)
    for blocks in sections:
        size = len(blocks[0]) if blocks else 0
        triplets += block(8, (0, 4, start + len(body)), (4, 2, size), (6, 2, len(blocks)))
        body += b"".join(blocks)
    return block(28, (0, 2, start + len(body)), (4, 1, 0xDF), (5, 1, kind), (10, 4, date),
                 (14, 4, system[:4]), (22, 2, subtype), (24, 2, len(sections))) + triplets + body


def type_data(data_format, *counters):
    offsets = [0, 8, *range(24, 104, 8)]
    return block(104, (16, 1, data_format), *((at, 8, n) for at, n in zip(offsets, counters)))


def zos_function(pfid=1, pchid=0x140, port=1, code=0x0A, name="25GbE RoCE", owner="VTAM",
                 networks=("NETA", ""), milliseconds=900000, flags=0xC0, states=0x80000000,
                 device=0x15B31016, loads=100, blocks=None, received=0, sent=0, error_ms=0):
    """A function section, and its type data, accelerator, compression, link and bucket blocks."""
    section = block(
        172, (0, 4, pfid), (4, 4, states), (12, 4, device), (16, 24, name), (40, 8, owner),
        (50, 2, pchid), (60, 4, milliseconds), (72, 8, loads), (116, 1, flags), (118, 1, port),
        (119, 1, code), (120, 16, networks[0]), (136, 16, networks[1]), (8, 4, error_ms))
    return section, [[type_data(1, received, sent)]] if blocks is None else blocks


def smf_pcie(*functions, **interval):
    sections = [[] for _ in range(6)]
    for section, blocks in functions:
        section = bytearray(section)
        for kind, (offset, own) in enumerate(zip((104, 108, 112, 160, 164), blocks), 1):
            section[offset:offset + 4] = block(4, (0, 2, len(sections[kind])), (2, 2, len(own)))
            sections[kind] += own
        sections[0].append(bytes(section))
    return rmf_record(74, 9, sections, **interval)


def smf_machine(serial="45A01", partition="LP7", **interval):
    control = [block(96, (0, 2, 0x3931), (78, 16, serial.zfill(16)))] if serial else []
    partitions = [block(12, (0, 8, name), (8, 1, n)) for name, n in (("LP1", 1), (partition, 7))]
    return rmf_record(70, 1, [control, [], [], partitions if partition else []], **interval)


def monitor(domain, number, at, length, *fields):
    tod = TOD_START + round(at * 10**6) * 4096
    return block(length, (0, 2, length), (4, 1, domain), (6, 2, number), (8, 8, tod), *fields)


def vm_system(at=0, name="ZVM01", serial="45A01", partition="VMLP", ipl=1):
    return monitor(1, 4, at, 428, (36, 8, ipl), (80, 4, -5 * HOUR), (88, 8, name),
                   (108, 4, "3931"), (128, 16, serial.zfill(16)), (160, 8, partition))


def vm_configuration(at=0, pfid=0x11, pchid=0x140, port=1, code=0x0A, device=0x1610B315,
                     owner="LINUX01", network="NETA"):
    return monitor(1, 27, at, 144, (20, 4, pfid), (28, 8, owner), (40, 4, device), (64, 2, pchid),
                   (73, 1, 0x80), (74, 1, port), (75, 1, code), (76, 16, network))


def vm_sample(at, loads=0, pfid=0x11, owner="LINUX01", clock=None, updates=None, data_format=1,
              data=None, sent=0, flags=0x80, pinned=0):
    """Unless told otherwise, the block's clock and count of updates follow the header's time."""
    data = block(32, (16, 8, sent)) if data is None else data
    clock = at + HOUR if clock is None else clock
    return monitor(
        6, 39, at, 112 + len(data), (20, 4, pfid), (24, 4, 1), (28, 8, owner), (36, 1, flags),
        (37, 1, 0x80), (40, 8, pinned),
        (39, 1, data_format), (64, 4, int(clock) if updates is None else updates),
        (68, 8, round(clock * TOD_SECOND)), (76, 8, loads), (108, 2, 112), (110, 2, len(data)),
        (112, len(data), data))


def drive_sample(at, celsius=38, warning=0, hot_minutes=0, pfid=0x21, **rest):
    log = block(160, (0, 16, int(at) + HOUR), (96, 16, 1234), (128, 16, 7), (148, 4, hot_minutes),
                (152, 1, warning), (153, 1, 100), (156, 2, celsius + 273))
    return vm_sample(at, pfid=pfid, owner="SYSTEM", data_format=0x80, data=log, **rest)


def vm_event(number, at, pfid=0x11, owner="LINUX01", extra=()):
    return monitor(6, number, at, 44, (20, 4, pfid), (24, 4, 1), (28, 8, owner), *extra)


def snapshot(at, sent=0, **changes):
    """A line of zpcie-collect. A key that is changed to None is left out."""
    values = {"time": iso(at), "host": "lnx1", "boot": "a", "machine_type": "3931",
              "sequence_code": "0045A01", "lpar": "LNXLP", "function_id": "0x20", "pchid": "0x0140",
              "port": 1, "pft": "0x0a", "util_string": "NETA".encode("cp037").hex(), "samples": at,
              "tod": f"{(at + HOUR) * TOD_SECOND:x}", "loads": at, "received_bytes": 0,
              "transmitted_bytes": sent, **changes}
    words = [f"{key}={value}" for key, value in values.items() if value is not None]
    return f"zpcie-linux 1 {' '.join(words)} end\n".encode()
