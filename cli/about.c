#include "cli/about.h"

#include "core/text.h"
#include "include/zpcie.h"

/* These change where and how the figures are written, but not the figures. */
#define OPTIONS_OF_FORM                                                                  \
    (OPTION_BIT(FORMAT) | OPTION_BIT(OUTPUT) | OPTION_BIT(COLUMNS) | OPTION_BIT(NULLS) | \
     OPTION_BIT(ALL) | OPTION_BIT(FAIL_ON) | OPTION_BIT(STRICT) | OPTION_BIT(QUIET) |    \
     OPTION_BIT(JOBS))

static void add_inputs(struct json_builder *builder, json_object *inputs,
                       const struct file_set *set)
{
    for (size_t i = 0; i < set->files.count; i++) {
        if (set->files.items[i].kept)
            continue;
        struct buffer name = {0};
        text_append_clean(&name, text_bytes(system_file_name(set->files.items[i].path)));
        json_add(builder, inputs, NULL, value_text(buffer_text(&name)));
        builder->failed |= name.failed;
        buffer_free(&name);
    }
}

/* The values of an option that was repeated are joined. */
static void add_option(struct json_builder *builder, json_object *object, const struct job *job,
                       enum option_name name)
{
    struct buffer text = {0};
    for (size_t i = 0; i < job->arguments.given.count; i++) {
        const char *value = job->arguments.given.items[i].value;
        if (job->arguments.given.items[i].name != name)
            continue;
        buffer_join(&text, "; ", "");
        text_append_clean(
            &text, text_bytes(OPTIONS_WITH_INPUT >> name & 1 ? system_file_name(value) : value));
    }
    json_add(builder, object, options[name].name,
             value_text(options[name].argument ? buffer_text(&text) : "yes"));
    builder->failed |= text.failed;
    buffer_free(&text);
}

void about_fill(struct json_builder *builder, json_object *about, const struct job *job,
                const char *table)
{
    json_add(builder, about, "table", value_text(table));
    json_add(builder, about, "program", value_text("zpcie"));
    json_add(builder, about, "version", value_text(ZPCIE_VERSION));
    add_inputs(builder, json_add_array(builder, about, "inputs"), &job->files);
    json_object *chosen = json_add_object(builder, about, "options");
    for (enum option_name name = 0; name < OPTION_COUNT; name++)
        if (job_option(job, name) && !(OPTIONS_OF_FORM >> name & 1))
            add_option(builder, chosen, job, name);
}
