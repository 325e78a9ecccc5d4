#include "reports/document/sentences.h"

const char *const gravity_names[] = {"critical", "warning", "info", "good", NULL};

struct number_text percent_text(double percent, const struct settings *settings)
{
    bool would_cross =
        percent < settings->threshold_pct && round(percent) >= settings->threshold_pct;
    return real_text(would_cross ? floor(percent * 10) / 10 : percent, percent < 10 || would_cross);
}

const char *basis_title(enum basis basis)
{
    static const char *const titles[] = {
        [BASIS_P95] = "95th percentile", [BASIS_PEAK_HOUR] = "busiest hour", [BASIS_PEAK] = "peak"};
    return titles[basis];
}

void append_port(struct buffer *text, const struct port *port)
{
    buffer_append_text(text, port_title(&port->key, port->type).text);
    if (port->site.label)
        buffer_format(text, " (%s)", port->site.label);
}

void append_driver(struct buffer *text, const struct port *port)
{
    if (port->driver)
        buffer_format(text, "; %s drives %s%% of it", port->driver->key.system,
                      real_text(port->driver->share_pct, 0).text);
}

bool port_is_full(const struct port *port)
{
    return port->status == PORT_OVER ||
           (port->forecast.reaches != UNKNOWN &&
            port->forecast.reaches < coverage_extent(&port->covered).end);
}

const char *finish_sentence(struct buffer *text)
{
    /* z/OS, zEDC and the like keep their small letter. */
    if (text->length > 0 && text->data[0] >= 'a' && text->data[0] < 'z')
        text->data[0] = (char)(text->data[0] - ('a' - 'A'));
    buffer_append_byte(text, '.');
    return buffer_text(text);
}
