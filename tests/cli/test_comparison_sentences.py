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
                sample(user, 0, type=kind, pfid=pfid, pchid=pfid, bytes_in=0, bytes_out=100 * MB,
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
                                         "On ISM, z/VM does 1 PCI loads for each MB and z/OS 12. "
                                         "z/VM has 50% of RoCE data, 50% of ISM data."))
        self.read(*pair("roce", "0x1", (12, 100, 100, 100), (31, 124, 100, 100)))
        self.assertEqual(self.observed("Operations"), [
            "On RoCE, z/VM does 0.31 PCI loads for each MB and z/OS 0.12, a factor of 2.6."])
        self.assertEqual(self.answer()[0], "2.6× the PCI loads per MB")

    def test_shares_packets_and_links(self):
        link = 1250 * MB * HOUR // 100
        self.read(sample("SYSA", 0, bytes_in=10 * link, bytes_out=20 * link, packets_in=link // 10,
                         packets_out=link // 100),
                  sample("VM:A", 0, bytes_in=6 * link, bytes_out=4 * link, packets_in=link // 50,
                         packets_out=link // 100),
                  *(sample(user, 0, type="zedc", pfid="0x9", pchid="0x200", work_units=units)
                    for user, units in (("SYSA", 1000), ("VM:A", 4000))), options=["--speed", "10"])
        self.assertEqual(self.observed("Share"), ["On RoCE, z/VM has 25% of the data.",
                                                  "On zEDC, z/VM has 80% of the work."])
        self.assertEqual(self.observed("Packets"), [
            "On RoCE, the mean packet received has 300 bytes for z/VM and 100 for z/OS; that sent "
            "has 400 bytes for z/VM and 2000 for z/OS."])
        self.assertEqual(self.observed("Links"), ["At the 95th percentile, z/VM takes up to 6% of "
                                                  "an Ethernet link, and z/OS up to 20%."])
        self.assertEqual(self.answer(),
                         ("25% of RoCE", "z/VM has 25% of RoCE data, 80% of zEDC work."))
        self.assertIn("peaks of work mostly coincide", self.observed("Peaks")[1])
        self.assertEqual(self.observed("Data"), [])

    def test_how_far_the_peaks_coincide(self):
        """z/OS peaks at 100 and z/VM at 40. The last number is z/VM's load at z/OS's peak."""
        for column, other, direction, beside, words in (
            ("bytes_out", "bytes_in", "sent", 32, "mostly coincide: together they reach 94%"),
            ("bytes_in", "bytes_out", "received", 16, "partly coincide: together they reach 83%"),
            ("bytes_out", "bytes_in", "sent", 12,
             "fall at different times: together they reach 80%")):
            self.read(*(sample(user, hour * HOUR, **{column: load * MB, other: 1})
                        for user, loads in (("SYSA", (100, 0)), ("VM:A", (beside, 40)))
                        for hour, load in enumerate(loads)))
            self.assertIn(f"peaks of data {direction} {words}", *self.observed("Peaks"))
        self.read(sample("SYSA", 0, bytes_out=MB), sample("VM:A", 0, bytes_out=0))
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
