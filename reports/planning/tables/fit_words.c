#include "reports/planning/tables/fit_words.h"

#include "core/text.h"

static struct number_text points_text(double points)
{
    return real_text(fmin(fabs(points), 0x1p100), 1);
}

static void append_shape(struct buffer *text, const struct past_peaks *past, struct shape shape)
{
    const struct fit *fit = &past->fit;
    int64_t start = past->today + DAY + (int64_t)floor(fit->weeks[shape.first]) * WEEK;
    size_t weeks = (size_t)lround(fit->weeks[shape.end - 1] - fit->weeks[shape.first]) + 1;
    add_sentence(text, "Around %s, ", date_title(start).text);
    if (shape.kind == SHAPE_STEP)
        buffer_format(text, "the load stepped %s by %s points.", shape.size > 0 ? "up" : "down",
                      points_text(shape.size).text);
    else if (shape.kind == SHAPE_BEND)
        buffer_format(text, "its slope %s by %s points a month.", shape.size > 0 ? "rose" : "fell",
                      points_text(shape.size * MONTH / WEEK).text);
    else
        buffer_format(text,
                      "the load was %s points %s for %zu week%s, which is no part of its level.",
                      points_text(shape.size).text, shape.size > 0 ? "higher" : "lower", weeks,
                      plural(weeks));
}

/* In points a month. What would be rounded to 0 is none. */
static double growth_of(const struct past_peaks *past)
{
    double growth = fit_growth(&past->fit, EVIDENCE_FOR_PEAKS) * MONTH / WEEK;
    return fabs(growth) < 0.05 ? 0 : growth;
}

static void append_overtaking(struct buffer *text, const struct port_view *view,
                              const struct past_peaks *busiest)
{
    const struct deciding_peak *peak = &view->verdict->peak;
    if (!peak->series || growth_of(peak->series) < fmax(growth_of(busiest), 0) + 0.1)
        return;
    int hour = (int)peak->series->day_part * 24 / DAY_PARTS;
    add_sentence(text,
                 "But the %sload from %02d:00 to %02d:00 rises by %s points a month, and gives the "
                 "highest expected peak.",
                 view->pool->is_by_time                              ? ""
                 : peak->evidence.peak->day.channel == LOAD_BYTES_IN ? "inbound "
                                                                     : "outbound ",
                 hour, hour + 24 / DAY_PARTS, points_text(growth_of(peak->series)).text);
}

void append_fit(struct buffer *text, const struct port_view *view)
{
    const struct expected_peaks *peaks = &view->outlook->peaks.expected;
    const struct past_peaks *past = peaks->series_count > 0 ? &peaks->series[0].past : NULL;
    if (!past || past->pattern == PATTERN_SHORT)
        return;
    if (past->pattern == PATTERN_IRREGULAR) {
        add_sentence(text,
                     "The history is irregular, so no growth is claimed. The peaks of the last "
                     "quarter, and of the same time last year, are expected again as they were.");
        append_overtaking(text, view, past);
        return;
    }
    add_sentence(text, "The history is regular.");
    for (size_t i = 0; i < past->fit.shape_count; i++)
        append_shape(text, past, past->fit.shapes[i]);
    if (past->fit.sine != 0 || past->fit.cosine != 0)
        add_sentence(text, "A yearly wave adds or takes up to %s points.",
                     points_text(hypot(past->fit.sine, past->fit.cosine)).text);
    double growth = growth_of(past);
    if (growth == 0)
        add_sentence(text, "The busiest hours show no growth now.");
    else
        add_sentence(text, "The busiest hours now %s by %s points a month.",
                     growth > 0 ? "rise" : "fall", points_text(growth).text);
    append_overtaking(text, view, past);
}

void append_backtest(struct buffer *text, const struct port_view *view)
{
    struct backtest backtest = view->outlook->backtest;
    if (isnan(backtest.actual_pct))
        return;
    add_sentence(text,
                 "Thirteen weeks ago, this method would have expected a peak of %s%% with a card "
                 "lost, and %s%% came.",
                 percent_text(backtest.expected_pct).text, percent_text(backtest.actual_pct).text);
    if (view->verdict->was_surprised)
        add_sentence(text, "That was much too low, so today's expected peaks may be too.");
}
