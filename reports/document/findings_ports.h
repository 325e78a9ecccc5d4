/* Findings about ports: the verdict's concerns, and what the figures lack. */
#pragma once

#include "reports/document/finding_list.h"

void find_in_port(struct findings *findings, const struct port_view *view);
