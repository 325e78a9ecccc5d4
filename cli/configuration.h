/* From the text of the options to what the library is told. Anything wrong is said at once. */
#pragma once

#include "cli/job.h"

/* Sets `reading`, `settings` and the rest. `subject` is the command that the options are for. */
enum exit_status job_configure(struct job *job, const struct command *subject);
