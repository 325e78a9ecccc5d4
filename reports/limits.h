/*
 * The limits of planning that are choices and not facts. None comes from IBM. docs/planning.md
 * states them for users, so change the two together.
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

/* From this share of copied load on, the reader is told that a figure rests on it. */
#define NOTABLE_ASSUMED_PCT 5

/* ---- Who is still there ---- */

/* Work follows the week, so a user that is away for less may only be resting. */
#define LONGEST_REST WEEK

/* A day on other ports of the pool shows that a user has been moved, and not only restarted. */
#define TIME_TO_MOVE DAY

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

/* Low weeks at the end of the data are a holiday until there are more than this. */
#define LONGEST_HOLIDAY_WEEKS 2

/* ---- Advice ---- */

/* A pool that needs more cards than this needs faster links instead. */
#define MOST_CARDS_ADVISED 16

/* A port with less than this part of its even share of a user's load may be a standby. */
#define STANDBY_SHARE 0.01
