/*
 * The limits of planning that are choices and not facts. None comes from IBM. docs/capacity.md
 * and docs/forecast.md state them for users, so change those too.
 */
#pragma once

#include "core/clock.h"

/* ---- Which data counts ---- */

/*
 * A few records with a wrong date would move the end of the data. So a stretch at either end is
 * left out if it is this short, this small a part of the data, and this far from the rest.
 */
#define STRAY_LENGTH DAY
#define STRAY_SHARE 0.02
#define STRAY_DISTANCE WEEK

/* Below this, a missing system has lowered a port's measured load enough to be named. */
#define ENOUGH_COVERAGE_PCT 95

/* A side of a comparison that did not measure this much of its time is said to be too low. */
#define NOTABLE_UNMEASURED_PCT 5

/* From this share of copied load on, the reader is told that a figure rests on it. */
#define NOTABLE_ASSUMED_PCT 5

/* ---- Who is still there ---- */

/* Work follows the week, so a user that is away for less may only be resting. */
#define LONGEST_REST WEEK

/* A day on other ports of the pool shows that a user has been moved, and not only restarted. */
#define TIME_TO_MOVE DAY

/* Intervals that meet can overlap by this much. */
#define MEETING_OVERLAP MINUTE
/* Systems close their files at slightly different times, so data that ends this early is whole. */
#define LONGEST_LAG HOUR
/* A recovery system runs for less than the first, with more than the second between its runs. */
#define LONGEST_DRILL (3 * DAY)
#define TIME_BETWEEN_DRILLS (4 * WEEK)
/* Data often comes a month or two late, but not a quarter. Such a system is gone. */
#define LONGEST_SILENCE (90 * DAY)

/* A system that records only office hours has not stopped over the weekend. */
#define LONGEST_WEEKEND (3 * DAY)

/* A user that lives for less is one of many, such as a daily clone, and others will follow it. */
#define SHORT_LIFE WEEK

/* A user's ports must stay the same for this long to show how it divides its load among them. */
#define STABLE_TIME WEEK

/* ---- How far back and ahead figures look ---- */

/* Four of each weekday, so that no weekday weighs more than another. */
#define RECENT_TIME (28 * DAY)

/* Two weeks of the earlier 28 days must have data for `change_points` to mean anything. */
#define TIME_FOR_CHANGE (42 * DAY)

/* `hours_over` covers a quarter, and so three month ends. */
#define HOURS_OVER_TIME (90 * DAY)

/* A year and five weeks, which keeps last year's peak in sight even if it moves as Easter does. */
#define PEAK_TIME (400 * DAY)

/* Ordering and installing a card can take half a year, so nothing sooner passes in silence. */
#define WARNING_TIME (180 * DAY)

/* No date is given beyond this, nor beyond this many times the history. */
#define FURTHEST_DATE (5 * YEAR + DAY)
#define HISTORIES_AHEAD 4

/* ---- The forecast ---- */

/* Fewer weeks cannot tell growth from noise, and older ones say little about the next. */
#define FEWEST_WEEKS 4
#define MOST_WEEKS 156

/* Copies repeat an earlier week, so a week with more of them than this would hide growth. */
#define MOST_COPIED_PCT 10

/* Users with less of the load than this do not change the level by coming or going. */
#define NOTABLE_SHARE 0.05

/* A shape must explain this many times the square of the noise from week to week. */
#define SHAPE_PENALTY 22
/*
 * Noise counts as at least this part of the load, since real load drifts even where it is smooth.
 */
#define LEAST_NOISE 0.012
/* A smaller step is left to the slope, so that waves of migration are growth. */
#define SMALLEST_STEP 0.17

/* How long each shape must have lasted, or may last. */
#define WEEKS_FOR_STEP_UP 2
#define WEEKS_FOR_STEP_DOWN 3
#define WEEKS_FOR_BEND 10
#define LONGEST_EPISODE_WEEKS 16
#define WEEKS_FOR_WAVE 78

/*
 * A history is irregular if its weeks stray from the fit by more than the first part of the load,
 * plus the second for each time that a plain line has risen by the load. It is too if it takes more
 * than two shapes, and one for each so many weeks.
 */
#define MOST_STRAY 0.04
#define STRAY_FOR_RISE 0.15
#define WEEKS_FOR_EACH_SHAPE 20

/*
 * The evidence that growth needs, in multiples of what chance gives one time in twenty. Peaks are
 * what to be ready for. The best guess asks for more, since real demand seldom keeps to its trend.
 */
#define EVIDENCE_FOR_PEAKS 1.0
#define EVIDENCE_FOR_BEST_GUESS 2.0

/* A year, and four weeks to tell how much the load has changed since. */
#define WEEKS_FOR_SEASONS 56
/*
 * With that much history, the best guess takes only half of the fit's growth and season if the
 * weeks stray from the fit by this part of the load.
 */
#define STRAY_FOR_HALF_TRUST 0.025
/* An irregular history repeats about this much of last year's season. */
#define TRUST_IN_SEASON 0.6

/*
 * Half the width of the forecast's range at 26 weeks, as a logarithm. Even smooth demand strays by
 * the first; the second is for each unit of the noise from week to week. With too little history
 * for seasons, one may lie ahead unseen, so the range is wider by the third.
 */
#define LEAST_RANGE 0.19
#define RANGE_FOR_NOISE 1.05
#define RANGE_WITHOUT_SEASONS 1.3

/* ---- Expected peaks ---- */

/* Ordinary days come back every week from a whole quarter. The backtest is as long. */
#define QUARTER (13 * WEEK)

/* A day stands out if its peak is this many times that of an ordinary such weekday. */
#define STANDS_OUT 1.2

/* What lies above this many times the level is other work, which does not grow with the level. */
#define MOST_TIMES_LEVEL 3

/* One user that arrives is a step. If this many have, more will follow, and that is growth. */
#define ARRIVALS_FOR_GROWTH 3

/* Month-end work runs within this many days before or after the month changes. */
#define MONTH_END_DAYS 4

/* A peak comes again on a day that has at least this part of the peak's extra load. */
#define SAME_WORK 0.5

/* ---- The verdict ---- */

/* A weekly peak is always this near, so what is expected sooner is due now. */
#define DUE_NOW WEEK

/* No card can be ordered and installed in less, so a failover that fails sooner is critical. */
#define CRITICAL_TIME (28 * DAY)

/* A backtest that was too low by more than this part of the peak that came is a warning. */
#define NOTABLE_SURPRISE 0.2

/* A rejected zHyperLink request is not served by the link. A few are usual; this many are not. */
#define MOST_REJECTED_PCT 10

/* A drive with this much of its life used, or this little spare, leaves time to order another. */
#define WORN_PCT 80
#define LOW_SPARE_PCT 20

/* ---- Advice ---- */

/* A pool that needs more cards than this needs faster links instead. */
#define MOST_CARDS_ADVISED 16

/* A port with less than this part of its even share of a user's load may be a standby. */
#define STANDBY_SHARE 0.01

/* Shares of the platforms that differ by fewer points than this are called equal. */
#define NOTABLE_SHARE_CHANGE 2
