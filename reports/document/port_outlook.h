/*
 * The verdict on each port as the page shows it. Its scripts only lay this out, and judge nothing.
 */
#pragma once

#include "reports/document/chart_maker.h"
#include "reports/planning/verdict/capacity.h"

/* The forecast, the expected peaks, and the figures as text. */
void port_outlook_add(struct chart_maker *maker, json_object *chart, const struct port_view *view);
void port_figures_add(struct json_builder *builder, json_object *chart,
                      const struct port_view *view);

/* `order` has the ports' positions, the most pressing first. */
void port_order_add(struct json_builder *builder, json_object *charts,
                    const struct capacity *capacity);
