/* Findings about single functions: errors, wear and idleness. */
#pragma once

#include "reports/document/finding_list.h"
#include "reports/measured/health.h"

void find_in_function(struct findings *findings, const struct function_health *function);

/* An error that the verdict has a concern for has its finding already. */
void find_in_trouble(struct findings *findings, const struct trouble *trouble, bool is_concern);
