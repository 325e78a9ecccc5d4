/* A distribution of zHyperLink response times. */
#pragma once

#include "core/bytes.h"

/* RMF writes ten. Any more than this are added to the last. */
#define MOST_BUCKETS 20

/* Bucket i counts responses below limits[i] microseconds; the last has no limit. */
struct histogram {
    size_t count;
    uint32_t limits[MOST_BUCKETS];
    uint64_t samples[MOST_BUCKETS];
};

bool histograms_are_alike(const struct histogram *left, const struct histogram *right);

/*
 * Returns false if the two have different buckets, and so cannot be added. An empty `sum` takes on
 * the buckets of the other.
 */
bool histogram_add(struct histogram *sum, const struct histogram *other);

struct histogram_text {
    char text[MOST_BUCKETS * 36 + 64];
};

/* `<20:825 <30:175 >=30:2`; empty without buckets. Returns the text. */
const char *histogram_format(const struct histogram *histogram, struct histogram_text *storage);
bool histogram_parse(const char *text, struct histogram *histogram);
