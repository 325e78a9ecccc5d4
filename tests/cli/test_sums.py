"""How `usage`, `compare` and `capacity` add up each kind of count."""
from harness import Case
from records import HOUR, iso
from sites import sample, stored

MB = 10**6


class Usage(Case):
    def test_accelerators_by_each_grouping(self):
        def zedc(user, hour, units, size, compress, decompress, used, **more):
            return sample(user, hour * HOUR, type="zedc", work_units=units * HOUR,
                          work_units_max_per_s=100, buffer_pool_mb=size, compress_requests=compress,
                          decompress_requests=decompress, buffer_pool_used_mb=used, loads=units * 3,
                          bytes_in=MB, bytes_out=MB, **more)

        data = stored(zedc("A", 0, 10, 16, 3, 2, 8), zedc("A", 1, 30, 8, 10, 5, 42),
                      zedc("B", 0, 20, 10, 5, 5, 10, port=None))
        for by, expected in (("function", [(1, 20, 25, 30), (1, 20, 10, 30)]),
                             ("adapter", [(2, 30, 20, 30)]), ("type", [(2, 30, 20, 30)])):
            self.assertEqual(
                self.values("functions utilization_pct buffer_pool_pct loads_per_mb", "usage", data,
                            "--by", by), expected, by)
        self.assertEqual(self.values("buffer_pool_pct", "convert", data), [10, 10, 35])

    def test_a_part_of_a_row_has_its_share_of_each_divisor(self):
        row = sample("A", 0, 2 * HOUR, type="zedc", work_units=7200 * 25, work_units_max_per_s=100,
                     buffer_pool_mb=10, compress_requests=6, decompress_requests=4,
                     buffer_pool_used_mb=30, loads=8, bytes_out=4 * MB)
        self.assertEqual(
            self.values("functions utilization_pct buffer_pool_pct loads_per_mb", "usage",
                        stored(row), "--every", "1h"), [(1, 25, 30, 2)] * 2)

    def test_machine_wide_counts_come_once_for_each_moment(self):
        def link(user, hour, busy, **more):
            return sample(user, hour * HOUR, type="zhyperlink", link_busy_us=busy * 36 * MB, **more)

        data = stored(sample("0", 0, type="zhyperlink", loads=1), link("A", 0, 10),
                      link("B", 0, 10), link("B", 1, 30), link("C", 1, 30, port=None))
        self.assertEqual(
            self.values("link_busy_us link_busy_pct", "usage", data, "--by", "adapter"),
            [(40 * 36 * MB, 20)])

    def test_the_buckets_of_response_times(self):
        data = stored(
            sample("A", 0, read_response_us="<20:1 <30:2 >=30:1", write_response_us="<5:0 >=5:7"))
        self.assertEqual(
            self.values("direction from_us below_us samples share_pct", "usage", data,
                        "--response-times"), [("read", 0, 20, 1, 25), ("read", 20, 30, 2, 50),
                                              ("read", 30, None, 1, 25), ("write", 0, 5, 0, 0),
                                              ("write", 5, None, 7, 100)])
        unlike = stored(sample("B", 0, read_response_us="<25:1 >=25:1"))
        self.assertEqual(self.values("read_response_us", "usage", data, unlike, "--by", "adapter"),
                         [None])
        self.assert_said("different buckets")

    def test_shifts_as_they_can_be_typed(self):
        """A week from Monday 08:00, with a count for each quarter of an hour."""
        data = stored(sample("A", 0, 168 * HOUR, loads=672), sample("B", 0, 168 * HOUR, loads=672))
        for shift, hours in (("fri-mon", 96), ("Saturday,sun", 48), ("8-17", 63),
                             ("tue 22:30-6", 7.5), ("wed 0-24", 24)):
            self.assertEqual(self.values("loads", "usage", data, "--shift", shift), [4 * hours] * 2,
                             shift)
        for shift in ("mo", "mon-x", "x-mon", "8", "8-8", "8-25", "8-24:01", "8:60-9", "8:x-9",
                      "8x-9", "8-9 10-11", ","):
            self.zpcie("usage", data, "--shift", shift, status=2)


class Compare(Case):
    def test_the_window_is_named_with_the_periods_that_have_none(self):
        data = stored(*(sample("A", hour * HOUR, loads=1) for hour in (0, 1, 2, 3, 30, 60)),
                      *(sample("VM:G", hour * HOUR, loads=1) for hour in (1, 3, 30)))
        self.rows("compare", data, "--every", "1h", "--period", "1d")
        self.assert_said(
            "the 3 hours that both platforms cover, from 2026-03-02 09:00 to 2026-03-03 15:00 UTC; "
            "in 1 period without"
        )

    def test_functions_count_where_they_have_data_in_the_window(self):
        data = stored(sample("A", 0, 48 * HOUR, loads=1), sample("B", 0, loads=1),
                      sample("C", 20 * HOUR, loads=1), sample("D", 14 * HOUR, 4 * HOUR, loads=1),
                      sample("E", 40 * HOUR, loads=1), sample("F", 0, stores=1),
                      sample("VM:G", 0, loads=1), sample("VM:G", 20 * HOUR, loads=1))
        rows = self.values("metric zos_functions", "compare", data, "--every", "1h", "--period",
                           "1d")
        self.assertEqual([count for metric, count in rows if metric == "loads"], [2, 2, 2])

    def test_a_total_is_whole_unless_the_window_cuts_a_row(self):
        data = stored(sample("A", 0, 3 * HOUR, loads=10, stores=9),
                      sample("VM:G", 0, loads=2**53 - 1))
        self.assertEqual(self.values("zos_total zvm_total", "compare", data, "--every", "1h"),
                         [(3.333333, 2**53 - 1), (3, None)])


class Ports(Case):
    def test_shares_of_work_where_a_system_measures_no_bytes(self):
        def zedc(user, units, **more):
            return sample(user, 0, type="zedc", work_units=units, work_units_max_per_s=100, **more)

        data = stored(zedc("A", 1000, bytes_out=9), zedc("B", 2000, bytes_out=9),
                      zedc("VM:G", 1000))
        report = self.report(data)
        self.assert_holds(report["capacity"][0], zvm_share_pct=25.0, functions=3)
        self.assertEqual([(row["system"], row["share_pct"], row.get("bytes"))
                          for row in report["owners"]], [("B", 50, 9), ("A", 25, 9),
                                                         ("VM", 25, None)])

    def test_a_link_that_has_only_machine_wide_time(self):
        data = stored(sample("A", 0, type="zhyperlink", link_busy_us=36 * MB * 30))
        self.assertEqual(self.values("recent_pct", "capacity", data), [30])

    def test_notes_on_filters_networks_and_site_files(self):
        data = stored(sample("A", 0, bytes_out=1),
                      sample("B", 0, bytes_out=1, pchid="0x200", pnet_id=None))
        unknown_ports = ("pchid,label\n" + "".join(f"{n},x\n" for n in range(12))).encode()
        for options, said, unsaid in (
                ((), "leave out", "filters"),
                (("--system", "A"), "the filters choose 1 of 2 ports", "no port passes"),
                (("--system", "Z"), "no port passes the filters", "choose"),
                (("--adapters", b"pchid,pnet_id\n100,X\n200,Y\n"),
                 "0x0100 port 1 on M1 on network X, but the records say NETA", "network Y"),
                (("--adapters", b"pchid,pnet_id\n100,X\n", "--system", "B"),
                 "choose 1", "network X"),
                (("--adapters", unknown_ports),
                 "(?s)line 11 matches.* 2 more lines match nothing", "line 12")):
            self.rows("capacity", data, *options)
            self.assert_said(said)
            self.assertNotIn(unsaid, self.said)

    def test_the_system_that_is_missing_most_is_named_for_ten_ports(self):
        data = stored(*(sample(user, hour * HOUR, bytes_out=1, pchid=hex(port), pfid=hex(port))
                        for port in range(12) for user, hours in (("A", range(8)), ("B", (0, 1, 7)),
                                                                  ("C", (0, 1, 2, 3, 4, 5, 7)))
                        for hour in hours))
        self.assertEqual(set(self.values("coverage_pct", "capacity", data, "--every", "1h")),
                         {37.5})
        self.assertEqual(self.said.count("and B is missing most"), 10)
        self.assert_said("2 more ports lack data")

    def test_a_user_that_came_later_is_not_missing_before_unless_its_system_was_silent(self):
        def coverage(*more):
            data = stored(*(sample("A", hour * HOUR, bytes_out=1) for hour in range(8)),
                          *(sample("B", hour * HOUR, bytes_out=1) for hour in range(6, 8)), *more)
            return self.values("coverage_pct", "capacity", data, "--every", "1h")[0]

        self.assertEqual(coverage(), 25)
        self.assertEqual(coverage(sample("B", 0, 8 * HOUR, pchid="0x200", pfid="0x1")), 100)
        self.assertEqual(coverage(sample("B", 0, 2 * HOUR, pchid="0x200", pfid="0x1")), 50)

    def test_strays_at_either_end_are_short_small_and_far(self):
        def kept(*strays):
            data = stored(
                sample("A", 0, 400 * HOUR, bytes_out=1),
                *(sample("A", at * HOUR, hours * HOUR, bytes_out=1) for at, hours in strays))
            starts = self.values("start", "timeline", data, "--every", "1h")
            return starts[0], starts[-1]

        self.assertEqual(kept((-400, 1), (-200, 1), (600, 1), (800, 1)), (iso(0), iso(399 * HOUR)))
        self.assertEqual(kept((-200, 9), (568, 1)), (iso(-200 * HOUR), iso(568 * HOUR)))
        self.assertEqual(kept((600, 1), (623, 1))[1], iso(623 * HOUR))


class SharesOfALink(Case):
    def test_a_share_is_of_the_link_or_of_all_functions_whichever_is_busier(self):
        """SYSA keeps the link busy for 30% of the hour, and SYSB for 10%."""
        for link, share in ((60, 50), (40, 75), (20, 75), (0, 75)):
            data = stored(*(sample(user, 0, type="zhyperlink", busy_us=36 * MB * own,
                                   link_busy_us=36 * MB * link)
                            for user, own in (("SYSA", 30), ("SYSB", 10))))
            self.assertEqual(self.values("top_system top_system_pct", "capacity", data, "--every",
                                         "1h"), [("SYSA", share)])
            self.assertEqual(self.values("top_user top_user_pct", "timeline", data, "--every",
                                         "1h"), [("SYSA", share)])
            self.assertIn(f"It has {share}% of the load", str(self.report(data)["answers"]))
