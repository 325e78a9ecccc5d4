/* The one exit that does not return through main. */
#include "cli/console.h"
#include "reports/memory.h"

/* An output gets its name only when it is whole, so exiting leaves none behind. */
_Noreturn void out_of_memory(void)
{
    console_print("%szpcie: error: " OUT_OF_MEMORY "\n",
                  system_obeys_codes(STANDARD_ERROR) ? CLEAR_LINE : "");
    exit(EXIT_FAILED);
}
