"""Which link speed holds when. Each row carries 5 Gb/s for an hour, unless it says otherwise."""
from harness import Case
from records import HOUR
from sites import sample, stored

GBPS = HOUR * 10**9 // 8


def hours(user, first, end, gbps=5, **columns):
    return [sample(user, hour * HOUR, bytes_in=0, bytes_out=round(gbps * GBPS), **columns)
            for hour in range(first, end)]


def named(user, first, end, name, gbps=5):
    return hours(user, first, end, gbps, device_name=name)


class Speeds(Case):
    def speed(self, *rows, options=()):
        row, = self.values("speed_gbps speed_source", "capacity", stored(*rows), "--every", "1h",
                           *options)
        return row

    def loads(self, *rows, options=()):
        return self.values("utilization_pct", "timeline", stored(*rows), "--every", "1h", *options)

    def test_the_speed_in_a_name(self):
        for name, gbps in (("10GbE RoCE", 10), ("RoCE 25 GbE", 25), ("110GbE", None),
                           ("2.25GbE", None), ("10G", None), ("40GbE", None)):
            self.assertEqual(self.speed(*named("A", 0, 1, name))[0], gbps, name)

    def test_each_source_gives_way_if_the_traffic_does_not_fit(self):
        for gbps, columns, expected in (
                (1, {"link_mbps": 2500, "device_name": "10GbE"}, (2.5, "linux")),
                (5, {"link_mbps": 2500, "device_name": "10GbE"}, (10, "device_name")),
                (10.4, {"type_code": "0x02"}, (10, "type")),
                (10.6, {"type_code": "0x02"}, (None, None)),
                (10.4, {"type_code": "0x0A"}, (None, None)),
                (10.6, {"type_code": "0x0C"}, (25, "traffic")),
                (10.6, {"type_code": "0x0F"}, (None, None))):
            self.assertEqual(self.speed(*hours("A", 0, 1, gbps, **columns)), expected)
        self.assertEqual(
            self.speed(*named("A", 0, 99, "10GbE"), *named("A", 99, 100, "10GbE", 20))[0], 10)
        self.assertEqual(
            self.speed(*named("A", 0, 98, "10GbE"), *named("A", 98, 100, "10GbE", 20))[0], None)

    def test_the_option_is_only_for_ethernet_ports_that_say_nothing(self):
        for columns, expected in (({}, (40, "option")),
                                  ({"device_name": "10GbE"}, (10, "device_name")),
                                  ({"type": "ism"}, (None, None))):
            self.assertEqual(self.speed(*hours("A", 0, 1, **columns), options=["--speed", 40]),
                             expected)
        self.assertEqual(self.speed(*hours("A", 0, 1)), (None, None))

    def test_a_card_that_is_replaced_keeps_its_speed_for_its_time(self):
        rows = named("A", 0, 2, "10GbE") + named("A", 2, 4, "25GbE", 20) + named("B", 6, 7, "10GbE")
        self.assertEqual(self.loads(*rows), [50, 50, 80, 80, 50])
        adapters = ["--adapters", b"pchid,speed_gbps\n100,100\n"]
        self.assertEqual(self.loads(*rows, options=adapters), [50, 50, 80, 80, 5])
        guessed = hours("A", 0, 1, 20, type_code="0x0A") + hours("A", 1, 2, type_code="0x0C")
        self.assertEqual(self.loads(*guessed, options=adapters), [20, 5])

    def test_of_functions_side_by_side_the_last_to_be_heard_has_the_say(self):
        for first, second, expected in (((0, 9, "10GbE"), (1, 5, "25GbE"), 10),
                                        ((0, 5, "10GbE"), (1, 9, "25GbE"), 25),
                                        ((0, 5, "25GbE"), (0, 9, "10GbE"), 10),
                                        ((0, 9, "RoCE"), (1, 5, "25GbE"), 25),
                                        ((0, 5, "25GbE"), (1, 9, "RoCE"), 25),
                                        ((0, 9, "10GbE"), (8, 9, "25GbE"), 10)):
            rows = named("A", *first, 1) + named("B", *second, 0)
            self.assertEqual(set(self.loads(*rows)) - {0}, {100 / expected}, (first, second))

    def test_a_card_lasts_as_long_as_any_of_its_functions(self):
        rows = (named("A", 0, 2, "10GbE", 1) + named("B", 1, 9, "10GbE", 0)
                + named("C", 4, 6, "25GbE", 1))
        self.assertEqual(self.loads(*rows)[4], 10)
