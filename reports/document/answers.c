/* The table of answers. */
#include "reports/document/answer_failover.h"
#include "reports/document/answer_filling.h"
#include "reports/document/observations.h"
#include "reports/document/report.h"
#include "reports/measured/compare_shares.h"
#include "reports/planning/tables/wording.h"

void answers_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("severity", TEXT, NONE, "critical, warning, info or good"),
        COLUMN("question", TEXT, NONE, "One of the four questions"),
        COLUMN("headline", TEXT, NONE, "The short answer"),
        COLUMN("detail", TEXT, NONE, "The answer in one or two sentences"),
    };
    table_init(table, "answers", "severity,question,headline,detail");
    table->tones = rating_tones;
    TABLE_ADD_COLUMNS(table, columns);
}

static void add_answer(struct table *table, const char *question, struct answer *answer)
{
    table_set(table, "severity", value_text(rating_names[answer->rating]));
    table_set(table, "question", value_text(question));
    table_take_text(table, "headline", &answer->headline);
    table_take_text(table, "detail", &answer->detail);
    table_end_row(table);
}

/* No answer is good while some load is left out for want of data. */
static void mind_silence(struct answer *answer, const struct capacity *capacity)
{
    const struct concern *silence = capacity_first(capacity, CONCERNS(SILENT), NULL).concern;
    if (!silence)
        return;
    if (answer->rating == RATING_GOOD)
        answer->rating = silence->rating;
    add_sentence(&answer->detail, "This leaves out %s, which sends no data.",
                 silence->system->key->system);
}

static const char *why_no_comparison(const struct comparison *comparison)
{
    bool has_zos = comparison->platforms[PLATFORM_ZOS].count > 0,
         has_zvm = comparison->platforms[PLATFORM_ZVM].count > 0;
    if (has_zos != has_zvm && comparison->platforms[PLATFORM_LINUX].count == 0)
        return has_zos ? "Only z/OS data" : "Only z/VM data";
    if (has_zos != has_zvm)
        return has_zos ? "No z/VM data" : "No z/OS data";
    if (!has_zos)
        return "No data from either";
    return comparison->window.common_periods > 0 && !window_allows_conclusions(&comparison->window)
               ? "Too little data"
               : "No common figures";
}

static void answer_platforms(struct answer *answer, const struct platforms *platforms)
{
    const struct comparison *comparison = observed_comparison(platforms);
    struct contrast largest;
    double share = append_lead(&answer->detail, &platforms->by[COMPARE_BY_TYPE]);
    end_sentence(&answer->detail, 0);
    if (window_allows_conclusions(&comparison->window) &&
        contrasts_find(comparison, &largest, 1) > 0) {
        buffer_format(&answer->headline, "%s× the %s per MB%s", contrast_factor(&largest).text,
                      contrast_noun(&largest), largest.zos > largest.zvm ? " on z/OS" : "");
        size_t start = begin_sentence(&answer->detail);
        append_contrast(&answer->detail, &largest);
        end_sentence(&answer->detail, start);
    } else if (!isnan(share)) {
        buffer_format(&answer->headline, "It has %s%% of the load", real_text(share, 1).text);
    } else {
        buffer_append_text(&answer->headline, why_no_comparison(comparison));
    }
}

void answers_fill(struct table *table, const struct report *report)
{
    static const struct {
        const char *question;
        void (*answer)(struct answer *answer, const struct capacity *capacity);
    } questions[] = {
        {"Which card fills first, and when?", answer_when},
        {"Who drives it?", answer_who},
        {"Do we survive losing a card?", answer_failover},
    };
    for (size_t i = 0; i < LENGTH_OF(questions); i++) {
        struct answer answer = {RATING_INFO, .headline = {0}};
        questions[i].answer(&answer, &report->capacity);
        mind_silence(&answer, &report->capacity);
        add_answer(table, questions[i].question, &answer);
    }
    struct answer answer = {RATING_INFO, .headline = {0}};
    answer_platforms(&answer, &report->past.platforms);

    add_answer(table, "How does z/VM differ from z/OS?", &answer);
}
