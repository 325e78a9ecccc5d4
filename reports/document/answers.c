/* The table of answers. Each says for itself what it rests on. */
#include "reports/document/answers.h"

#include "reports/document/report.h"

void answers_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("severity", TEXT, NONE, "critical, warning, info or good"),
        COLUMN("question", TEXT, NONE, "One of the four questions"),
        COLUMN("headline", TEXT, NONE, "The short answer"),
        COLUMN("detail", TEXT, NONE, "The answer as a sentence"),
    };
    table_init(table, "answers", "severity,question,headline,detail");
    table->tones = rating_tones;
    TABLE_ADD_COLUMNS(table, columns);
}

static void add_answer(struct table *table, const char *question, struct answer *answer)
{
    finish_sentence(&answer->detail);
    table_set(table, "severity", value_text(rating_names[answer->rating]));
    table_set(table, "question", value_text(question));
    table_take_text(table, "headline", &answer->headline);
    table_take_text(table, "detail", &answer->detail);
    table_end_row(table);
}

bool answers_fill(struct table *table, const struct report *report)
{
    static const struct {
        const char *question;
        void (*answer)(struct answer *answer, const struct capacity *capacity);
    } questions[] = {
        {"Which card fills first, and when?", answer_when},
        {"Who drives it?", answer_who},
        {"Do we survive losing a card?", answer_failover},
    };
    struct answer answer = {0};
    for (size_t i = 0; i < LENGTH_OF(questions); i++) {
        questions[i].answer(&answer, &report->capacity);
        append_caveats(&answer.detail, &report->capacity, true);
        add_answer(table, questions[i].question, &answer);
    }
    answer_platforms(&answer, &report->past.by_type);
    append_caveats(&answer.detail, &report->capacity, false);
    add_answer(table, "How does z/VM differ from z/OS?", &answer);
    return !table->failed;
}
