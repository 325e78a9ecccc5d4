/* The table of answers. */
#include "reports/document/answer_failover.h"
#include "reports/document/answer_filling.h"
#include "reports/document/answer_platforms.h"
#include "reports/document/report.h"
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
