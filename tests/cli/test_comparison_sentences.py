"""What the report says of z/VM beside z/OS."""
from harness import Case
from records import DAY, HOUR
from sites import sample, stored

MB = 10**6


class Observations(Case):
    def read(self, *samples, options=()):
        self.document = self.report(stored(*samples), "--every", "1h", *options)

    def observed(self, subject):
        return [
            row["observation"] for row in self.document["observations"] if row["subject"] == subject
        ]

    def answer(self):
        return self.document["answers"][3]["headline"], self.document["answers"][3]["detail"]

    def test_the_three_largest_contrasts_each_of_another_operation(self):
        def pair(kind, pfid, zos, zvm):
            return [
                sample(user, 0, DAY, type=kind, pfid=pfid, pchid=pfid, bytes_in=0,
                       bytes_out=100 * MB,
                       **dict(zip(("loads", "stores", "store_blocks", "refreshes"), counts)))
                for user, counts in (("SYSA", zos), ("VM:A", zvm))
            ]

        self.read(*pair("roce", "0x1", (100, 100, 100, 100), (200, 500, 150, 300)),
                  *pair("ism", "0x2", (1200, 100, 100, 0), (100, 400, 100, 900)))
        self.assertEqual(self.observed("Operations"), [
            "On ISM, z/VM does 1 PCI loads for each MB and z/OS 12, a factor of 12.",
            "On RoCE, z/VM does 5 PCI stores for each MB and z/OS 1, a factor of 5.",
            "On RoCE, z/VM does 3 PCI refreshes for each MB and z/OS 1, a factor of 3."])
        self.assertEqual(self.answer(), ("12× the PCI loads per MB on z/OS",
                                         "z/OS moves about as much Ethernet data as z/VM: z/OS has "
                                         "50% and z/VM 50%; the data is too short to show a trend. "
                                         "On ISM, z/VM does 1 PCI loads for each MB and z/OS 12."))
        self.assertEqual([row["subject"] for row in self.document["differences"]],
                         ["Operations", "Peaks"])
        self.read(*pair("roce", "0x1", (12, 100, 100, 100), (31, 124, 100, 100)))
        self.assertEqual(self.observed("Operations"), [
            "On RoCE, z/VM does 0.31 PCI loads for each MB and z/OS 0.12, a factor of 2.6."])
        self.assertEqual(self.answer()[0], "2.6× the PCI loads per MB")

    def test_shares_packets_and_links(self):
        link = 1250 * MB * DAY // 100
        self.read(sample("SYSA", 0, DAY, bytes_in=10 * link, bytes_out=20 * link,
                         packets_in=link // 10, packets_out=link // 100),
                  sample("VM:A", 0, DAY, bytes_in=6 * link, bytes_out=4 * link,
                         packets_in=link // 50, packets_out=link // 100),
                  *(sample(user, 0, DAY, type="zedc", pfid="0x9", pchid="0x200", work_units=units)
                    for user, units in (("SYSA", 1000), ("VM:A", 4000))), options=["--speed", "10"])
        self.assertEqual(self.observed("Share"), [
            "Of the data on RoCE, z/OS has 75% and z/VM 25%.",
            "Of the work on zEDC, z/OS has 20% and z/VM 80%."])
        self.assertEqual(self.observed("Packets"), [
            "On RoCE, the mean packet received has 300 bytes for z/VM and 100 for z/OS; that sent "
            "has 400 bytes for z/VM and 2000 for z/OS."])
        self.assertEqual(self.observed("Links"), ["At the 95th percentile, z/VM takes up to 6% of "
                                                  "an Ethernet link, and z/OS up to 20%."])
        self.assertEqual(self.answer()[0], "It has 25% of the load")
        self.assertEqual([row["subject"] for row in self.document["differences"]],
                         ["Packets", "Peaks"])
        self.assertIn("peaks of work mostly coincide", self.observed("Peaks")[1])
        self.assertEqual(self.observed("Data"), [])

    def test_how_far_the_peaks_coincide(self):
        """z/OS peaks at 100 and z/VM at 40. The last number is z/VM's load at z/OS's peak."""
        for column, other, direction, beside, words in (
            ("bytes_out", "bytes_in", "sent", 32, "mostly coincide: together they reach 94.3%"),
            ("bytes_in", "bytes_out", "received", 16, "partly coincide: together they reach 82.9%"),
            ("bytes_out", "bytes_in", "sent", 12,
             "fall at different times: together they reach 80%")):
            self.read(*(sample(user, hour * HOUR, **{column: load * MB, other: 1})
                        for user, loads in (("SYSA", (100, 0)), ("VM:A", (beside, 40)))
                        for hour, load in enumerate(loads * 12)))
            self.assertIn(f"peaks of data {direction} {words}", *self.observed("Peaks"))
        self.read(sample("SYSA", 0, DAY, bytes_out=MB), sample("VM:A", 0, DAY, bytes_out=0))
        self.assertEqual(self.observed("Peaks"), [])

    def test_platforms_that_were_never_measured_together(self):
        self.read(sample("SYSA", 0, bytes_out=MB), sample("VM:A", 2 * HOUR, bytes_out=MB))
        self.assertEqual(self.answer()[0], "No common figures")
        self.assertEqual([row["subject"] for row in self.document["observations"]], ["Data"])
        self.read(sample("VM:A", 0, bytes_out=MB))
        self.assertEqual(self.answer()[0], "Only z/VM data")

    def test_shares_go_by_day_week_or_month_and_keep_their_gaps(self):
        for days, unit in ((20, "day"), (23, "week"), (180, "week"), (184, "month")):
            self.read(*(sample(user, at * DAY, bytes_out=load) for at in range(days) if at != 5
                        for user, load in (("SYSA", 3 * MB), ("VM:A", MB))))
            chart, = self.document["charts"]["types"]
            self.assertEqual(chart["share_unit"], unit)
            self.assertEqual({share for _, share in chart["shares"]} - {None}, {25})

    def test_the_six_largest_users_of_a_side(self):
        self.read(*(sample(f"VM:G{n}", 0, bytes_out=n * MB) for n in (1, 2, 3, 4, 5, 6, 7, 8, 14)))
        side = self.document["charts"]["types"][0]["zvm"]
        self.assertEqual([user["share_pct"] for user in side["users"]], [28, 16, 14, 12, 10, 8])
        self.assertEqual((side["user_count"], side["users"][0]["name"]), (9, "VM:G14"))


class Lead(Case):
    """The sentence that the comparison opens with."""

    def lead(self, *samples, options=()):
        self.document = self.report(stored(*samples), "--every", "1h", *options)
        return self.document["comparison_lead"][0]["sentence"]

    @staticmethod
    def weeks(user, loads, **columns):
        """Whole days from a Monday on, with a load for each week."""
        return [sample(user, 16 * HOUR + (6 + 7 * week + at) * DAY, DAY, bytes_out=load * MB,
                       **columns) for week, load in enumerate(loads) for at in range(7)]

    def test_who_moves_more_and_which_way_that_goes(self):
        for zos, zvm, expected in (
                ([90, 80, 70, 60], [10, 20, 30, 40], "z/OS moves more Ethernet data than z/VM: "
                 "z/OS has 75% and z/VM 25%; z/VM's share is rising, from 10% in the first week to "
                 "40% in the last."),
                ([10, 20, 30, 40], [90, 80, 70, 60], "^z/VM moves more.*falling, from 90% .* 60%"),
                ([50] * 4, [51] * 4, "about as much.*no clear trend"),
                ([60, 20, 60, 50], [40, 80, 40, 50], "no clear trend")):
            self.assertRegex(self.lead(*self.weeks("SYSA", zos), *self.weeks("VM:A", zvm)),
                             expected)

    def test_linux_and_both_kinds_of_card_count_and_the_terminal_says_the_same(self):
        samples = (*self.weeks("SYSA", [45]), *self.weeks("VM:A", [40], type="network_express"),
                   *self.weeks("host", [15], platform="linux"))
        lead = self.lead(*samples)
        self.assertIn("z/OS has 45%, z/VM 40% and Linux 15%", lead)
        self.assertEqual(self.document["charts"]["types"][0]["shares_of_all"][0][1:], [45, 40, 15])
        self.zpcie("compare", stored(*samples), "--every", "1h")
        self.assertIn(lead[:-1], self.said)

    def test_thin_data_gives_no_conclusion(self):
        hours = [sample(user, hour * HOUR, bytes_out=MB, loads=count) for hour in range(23)
                 for user, count in (("SYSA", 1), ("VM:A", 9))]
        for samples, options, expected in (
                (hours, [], "only 23 hours of data in common"),
                (self.weeks("host", [1], platform="linux"), [], "^There is data only from Linux,"),
                (hours, ["--pchid", "999"], "^No data matches the filter")):
            self.assertRegex(self.lead(*samples, options=options), expected)
            self.assertEqual(self.document["differences"], [])
            self.assertLessEqual({row["subject"] for row in self.document["observations"]},
                                 {"Data"})

    def test_users_and_charts_keep_to_the_shift_and_the_common_window(self):
        """The data starts at 08:00. SYSB works at night, and on the day before z/VM has data."""
        def load(user, hour):
            is_counted = hour >= 24 and hour % 24 < 9
            return {"SYSA": 9, "SYSB": 1 if is_counted else 70, "VM:A": 10}[user] * MB * HOUR
        self.lead(*(sample(user, hour * HOUR, bytes_out=load(user, hour))
                    for user in ("SYSA", "SYSB", "VM:A")
                    for hour in range(24 * (":" in user), 120)),
                  options=["--shift", "08:00-17:00"])
        chart, = self.document["charts"]["types"]
        self.assertEqual([tuple(user.values()) for user in chart["zos"]["users"]],
                         [("SYSA", 90, 45), ("SYSB", 10, 5)])
        self.assertEqual(chart["zos"]["times"], chart["zvm"]["times"])
        self.assertEqual(set(chart["totals"]) - {None}, {20 * MB})
        self.assertEqual([day[1:] for day in chart["days"]], [[10 * MB, 10 * MB, None]] * 4)
        self.assertEqual([(row["platform"], row["mean"], row["top_user"])
                          for row in self.document["shared_ports"]],
                         [("zos", 10 * MB, "SYSA"), ("zvm", 10 * MB, "VM:A")])

    def test_a_shared_port_has_its_label_its_busier_direction_and_each_sides_peak(self):
        self.lead(*(sample(user, hour * HOUR, bytes_in=(5 if hour == peak else 2) * MB * HOUR,
                           bytes_out=MB) for user, peak in (("SYSA", 1), ("VM:A", 3))
                    for hour in range(4)), sample("SYSB", 0, pchid="0x200", bytes_out=MB),
                  options=["--adapters", b"pchid,label,speed_gbps\n100,Core,10\n"])
        self.assertEqual([(row["label"], row["metric"], row["peak_time"][11:16], row["link_pct"])
                          for row in self.document["shared_ports"]],
                         [("Core", "bytes_in", "09:00", 0.4), ("Core", "bytes_in", "11:00", 0.4)])
