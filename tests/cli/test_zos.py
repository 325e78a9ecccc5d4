"""From SMF 74.9 and 70.1 to the common model."""
from harness import Case
from records import (HOUR, block, iso, rmf_record, smf_machine, smf_pcie, type_data, zos_function)


def accelerator(requests, time, squares):
    return block(112, (36, 4, requests), (48, 8, time), (56, 16, squares), (96, 8, 10), (104, 8, 4))


def buckets(flag, *counts):
    return [block(12, (0, 1, flag), (4, 4, 20 + 10 * i), (8, 4, n)) for i, n in enumerate(counts)]


class Mapping(Case):
    def test_times_are_utc_and_rates_divide_by_the_time_allocated(self):
        function = zos_function(milliseconds=300000, loads=600, received=3 * 10**9)
        row, = self.rows("convert", smf_pcie(function, zone=19800, seconds=899.999))
        self.assert_holds(row, start=iso(0), end=iso(899.999), utc_offset_minutes=330, seconds=300,
                          loads_per_s=2, mb_in_per_s=10, machine=None, dma_read_bytes=None)

    def test_what_is_not_known_is_null(self):
        rows = self.rows("convert", smf_pcie(
            zos_function(1, milliseconds=0), zos_function(2, flags=0x20, port=0, blocks=[])))
        self.assert_holds(rows[0], loads=100, loads_per_s=None)
        self.assert_holds(rows[1], loads=None, port=None, pnet_id=None, type_code=None,
                          data_format=None, bytes_in=None, type="roce")

    def test_type_comes_from_the_code_then_the_device_then_the_format(self):
        functions = [zos_function(1, code=0x0F), zos_function(2, code=0x0D),
                     zos_function(3, code=0, device=0x101404ED),
                     zos_function(4, flags=0, device=1, blocks=[[type_data(4)]])]
        self.assertEqual(self.values("type", "convert", smf_pcie(*functions)),
                         ["network_express", "other", "ism", "zhyperlink"])

    def test_status_and_network(self):
        states = [0x80000000, 0xA0000000, 0xC0000000, 0xA0008000, 0x80004000, 0]
        record = smf_pcie(*(zos_function(i, states=state) for i, state in enumerate(states)))
        self.assertEqual(self.values("status", "convert", record), [
            "active", "error", "deallocate_pending", "deallocated", "reallocated", None])
        record = smf_pcie(zos_function(1, port=2, networks=("A", "B")),
                          zos_function(2, port=2, networks=("A", "")),
                          zos_function(3, port=0, networks=("", "B")))
        self.assertEqual(self.values("pnet_id", "convert", record), ["B", "A", "B"])

    def test_the_oldest_level_has_no_format_byte(self):
        section = block(116, (0, 4, 7), (60, 4, 1000), (106, 2, 1))
        record = rmf_record(74, 9, [[section], [block(16, (0, 8, 5), (8, 8, 9))], [], []])
        row, = self.rows("convert", record)
        self.assert_holds(row, data_format=0, bytes_out=5, bytes_in=9, port=None, type="other")

    def test_blocks_add_up_except_capacities(self):
        blocks = [[type_data(2, 2**64 - 1, 50), type_data(2, 1, 50)],
                  [accelerator(1, 10, 100), accelerator(2, 50, 1300)]]
        row, = self.rows("convert", smf_pcie(zos_function(blocks=blocks)))
        self.assert_holds(row, work_units=2**64, work_units_max_per_s=50, requests=3,
                          dma_read_bytes=5120, bytes_in=2048, exec_us_mean=20, exec_us_sd=10)

    def test_a_small_deviation_of_large_times_is_exact(self):
        times = [10**12, 10**12 + 1, 10**12 + 2]
        blocks = [[], [accelerator(3, sum(times), sum(time**2 for time in times))]]
        record = smf_pcie(zos_function(blocks=blocks))
        self.assertEqual(self.values("exec_us_sd", "convert", record), [1])

    def test_published_accelerator_rows(self):
        """IBM published the figures, to three digits; the counters are made up to fit them."""
        for milliseconds, counters, printed in (
                (900000, (32, 1518, 72028, 23840, 17760964, 7850, 1217, 2009600, 311552),
                 "47.4 0.759 745 2.3 72.5 6.45"),
                (60060, (16, 729, 33221, 11488, 8248494, 3920, 706, 1003520, 180814),
                 "45.6 0.629 718 2.71 74 5.55")):
            requests, run, run_squares, wait, wait_squares, read, written, before, after = counters
            blocks = [[type_data(0)], [block(
                112, (36, 4, requests), (48, 8, run), (56, 16, run_squares), (72, 8, wait),
                (80, 16, wait_squares), (96, 8, read), (104, 8, written))],
                [block(80, (0, 8, before), (24, 8, after), (48, 4, requests))]]
            figures, = self.values(
                "exec_us_mean exec_us_sd queue_us_mean queue_us_sd request_kb compress_ratio",
                "convert", smf_pcie(zos_function(milliseconds=milliseconds, blocks=blocks)))
            self.assertEqual(" ".join(f"{figure:.3g}" for figure in figures), printed)

    def test_a_published_zhyperlink_row(self):
        data = type_data(4, 1943961600, 0, 474600, 0, 0, 8460000, 15426355200, 0, 3766200, 0, 0,
                         68400000)
        blocks = [[data], [], [], [], buckets(0x80, 825, 175, 2) + buckets(0x40, 0, 0)]
        seen, unseen = self.rows("convert", smf_pcie(*(
            zos_function(flags, code=7, flags=flags, milliseconds=600000, blocks=blocks)
            for flags in (0x70, 0xE0))))
        self.assert_holds(seen, requests_per_s=791, busy_pct=1.41, link_requests_per_s=6277,
                          link_busy_pct=11.4, success_pct=100, loads=None,
                          read_response_us="<20:825 <30:175 >=30:2")
        self.assert_holds(unseen, link_busy_pct=None, link_requests=None)


class Identity(Case):
    def test_the_machine_is_the_nearest_in_time_in_any_file(self):
        rows = b"".join(smf_pcie(zos_function(), at=hour * HOUR) for hour in (0, 4, 6, 20))
        machines = (smf_machine("B", "", at=9 * HOUR) + smf_machine("A", at=HOUR)
                    + smf_machine("C", sysplex="OTHER", at=4 * HOUR))
        self.assertEqual(self.values("machine lpar", "convert", rows, machines),
                         [("3931-A", "LP7")] * 2 + [("3931-B", "LP7")] * 2)

    def test_equal_rows_count_once(self):
        once = smf_pcie(zos_function(loads=1))
        self.assertEqual(self.values("loads", "convert", once, once), [1])
        self.assert_said("1 duplicate")

    def test_pieces_may_lie_in_different_files(self):
        first, second = (smf_pcie(zos_function(n), piece=(n, 2)) for n in (1, 2))
        self.assertEqual(len(self.rows("convert", second, first)), 2)
        self.assertEqual(len(self.rows("convert", first, first, status=3)), 1)
        self.assert_said("offset 0: only 1 of the 2 pieces")

    def test_filters(self):
        record = (smf_pcie(zos_function(0x1A, pchid=0x7E4), zos_function(2, owner="JOB"))
                  + smf_pcie(zos_function(3), system="SYSB", at=900))
        for words, pfids in (("--pchid 7e4,0x0001", [0x1A]), ("--pfid 0x1a --pfid 3", [0x1A, 3]),
                             ("--owner job", [2]), ("--system sysb", [3]), ("--type ism", []),
                             ("--platform z/OS --from 2026-03-02T08:15", [3]),
                             ("--tz Asia/Kolkata --to 2026-03-02T13:45", [2, 0x1A])):
            found = self.values("pfid", "convert", record, *words.split())
            self.assertEqual([int(pfid, 16) for pfid in found], pfids, words)
