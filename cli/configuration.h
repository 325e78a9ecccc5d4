/* Turns the text of the options into settings. A wrong option is reported at once. */
#pragma once

#include "cli/job.h"

/*
 * Sets the job's `reading`, `settings` and choices. `subject` is the command that the options are
 * for.
 */
enum exit_status job_configure(struct job *job, const struct command *subject);
