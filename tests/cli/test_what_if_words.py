"""The words by which a what-if names ports and users."""
from harness import Case
from histories import history, site

SITE = site(history("SYSA", 20, 7), history("VM:DB1", 8, 7), history("VM:DB2", 4, 7),
            history("VM:LINUX", 2, 7), history("lnx1", 16, 7, platform="linux", owner=""),
            history("SYSC", 10, 7, ["200", "210"], machine="M2", gbps=10),
            history("SYSA", 10, 7, ["300"], "zedc"))
LABELS = "pchid,label\n100,Core A\n110,100\n200,new york\n210,M1\n".encode()


class Words(Case):
    def loads(self, changes, column="recent_pct", **options):
        """Of the Ethernet ports: 25% on each of M1's two, and 5% on each of M2's."""
        return self.values(column, "capacity", *SITE, "--type", "roce", "--adapters", LABELS,
                           "--what-if", changes, **options)

    def test_a_port_goes_by_its_label(self):
        for changes, expected in (('lose "core a"', [None, 50, 5, 5]),
                                  ('lose card "Core A"', [None, 50, 5, 5]),
                                  ("speed 'Core A' 20", [31.25, 25, 5, 5]),
                                  ('lose port 110', [50, None, 5, 5]),
                                  ('speed "new york" 20', [25, 25, 2.5, 5])):
            self.assertEqual(self.loads(changes), expected, changes)

    def test_the_released_reading_wins(self):
        self.assertEqual(self.loads("lose 100"), [None, 50, 5, 5])
        self.assertEqual(self.loads("grow LINUX 100%"), [26, 26, 5, 5])
        self.assertEqual(self.loads("move SYSC to M1"), [25, 25, None, 10])

    def test_a_network_stands_for_its_pool(self):
        self.assertEqual(self.loads("speed NETA on M2 20 Gb/s"), [25, 25, 2.5, 2.5])
        self.assertEqual(self.loads("add 2 like neta on m1; balance NETA on M1"),
                         [12.5] * 4 + [5, 5])

    def test_patterns_and_platforms(self):
        for users, first in (("DB*", 31), ("*1", 37), ("VM:*2", 27), ("V*", 32), ("zvm", 32),
                             ("zos on M1", 35), ("*", 50)):
            self.assertEqual(self.loads(f"grow {users} 100%")[0], first, users)
        self.assertEqual(self.loads("remove LINUX; remove linux")[0], 16)

    def test_a_move_needs_no_word_machine(self):
        self.assertEqual(self.loads("move DB* to M2"), [19, 19, 20, 20])
        self.assertEqual(self.loads("move zos to M2"), [15, 15, 30, 30])

    def test_a_new_user_is_spread_by_speed(self):
        changes = "speed 110 75; new BACKUP 10 on NETA on M1"
        self.assertEqual([round(load, 3) for load in self.loads(changes)], [35, 18.333, 5, 5])
        self.assertEqual(self.loads(changes, "failover_peak_pct")[0], 90)
        self.assertEqual(self.loads("new OSA 2 Gb/s on 200; grow osa 50%"), [25, 25, 20, 20])
        self.assertEqual(self.loads("new OSA 2 on 200; lose 210", "stranded_users")[2], "OSA SYSC")

    def test_a_mistake_exits_2_and_says_what_is_expected(self):
        for changes, pattern in (("balance NETA", "any of NETA on M1, NETA on M2"),
                                 ("lose NETA on M1", "is a network.*M1:0100/1, M1:0110/1"),
                                 ("lose Core", "no port Core.*label"),
                                 ("grow X* 5%", "no user X.*SYSA"),
                                 ("new DB1 5 on 100", "a user DB1 already"),
                                 ("new X 5 on 300", "not an Ethernet port"),
                                 ("new X fast on 100", "not a speed"),
                                 ("new X 5", "new NAME GBPS on PORT")):
            self.assertEqual(self.loads(changes, status=2), [])
            self.assert_said(pattern)
