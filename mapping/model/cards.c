#include "mapping/model/cards.h"

#include "core/number.h"
#include "core/text.h"

enum { EXPRESS2, EXPRESS2_1, EXPRESS3, EXPRESS, NETWORK_HYBRID, NETWORK_DIRECT, ZEDC };

/* The first of each type stands in where the records give no type code. */
/* clang-format off */
static const struct card_model cards[] = {
    /*                  name               type                      type code          ports, functions, speeds with their codes */
    [EXPRESS2]       = {"RoCE Express2",   FUNCTION_ROCE,            TYPE_CODE_ROCE_EXPRESS2,  2,  63, {{10, "0412"}, {25, "0430"}}, 2},
    [EXPRESS2_1]     = {"RoCE Express2.1", FUNCTION_ROCE,            TYPE_CODE_ROCE_EXPRESS2,  2,  63, {{10, NULL}, {25, NULL}}, 2},
    [EXPRESS3]       = {"RoCE Express3",   FUNCTION_ROCE,            TYPE_CODE_ROCE_EXPRESS2,  2,  63, {{10, NULL}, {25, NULL}}, 2},
    [EXPRESS]        = {"RoCE Express",    FUNCTION_ROCE,            TYPE_CODE_ROCE_EXPRESS,   2,  31, {{10, "0411"}}, 1},
    [NETWORK_HYBRID] = {"Network Express", FUNCTION_NETWORK_EXPRESS, TYPE_CODE_NETWORK_HYBRID, 2, 123,
                        {{10, "0524 (SR) or 0525 (LR)"}, {25, "0526 (SR) or 0527 (LR)"}}, 2},
    /* The same card in its other mode. It is never what a machine is said to take. */
    [NETWORK_DIRECT] = {"Network Express", FUNCTION_NETWORK_EXPRESS, TYPE_CODE_NETWORK_DIRECT, 2, 127, {{0, NULL}}, 0},
    [ZEDC]           = {"zEDC Express",    FUNCTION_ZEDC,            TYPE_CODE_ZEDC,           1,  15, {{0, "0420"}}, 1},
};

/* The oldest first. A family's name means the first of its types. */
static const struct machine_model machines[] = {
    {"2827", "zEC12", {2016, 12, 31}, &cards[EXPRESS],        &cards[ZEDC]},
    {"2828", "zBC12", {2016, 12, 31}, &cards[EXPRESS],        &cards[ZEDC]},
    {"2964", "z13",   {2019,  6, 30}, &cards[EXPRESS],        &cards[ZEDC]},
    {"2965", "z13s",  {2019,  6, 30}, &cards[EXPRESS],        &cards[ZEDC]},
    {"3906", "z14",   {2021,  6, 30}, &cards[EXPRESS2],       &cards[ZEDC]},
    {"3907", "z14",   {2021,  9, 30}, &cards[EXPRESS2],       &cards[ZEDC]},
    {"8561", "z15",   {2023, 12, 31}, &cards[EXPRESS2_1],     NULL},
    {"8562", "z15",   {2024,  6, 30}, &cards[EXPRESS2_1],     NULL},
    {"3931", "z16",   {2025, 12, 31}, &cards[EXPRESS3],       NULL},
    {"3932", "z16",   {2027,  3, 31}, &cards[EXPRESS3],       NULL},
    {"9175", "z17",   {0},            &cards[NETWORK_HYBRID], NULL},
    {"9176", "z17",   {0},            &cards[NETWORK_HYBRID], NULL},
};
/* clang-format on */

const struct machine_model *machine_model_named(const char *word)
{
    for (size_t i = 0; i < LENGTH_OF(machines); i++)
        if (text_same(word, machines[i].type) || text_same(word, machines[i].family))
            return &machines[i];
    return NULL;
}

const struct machine_model *machine_model_of(const char *machine)
{
    for (size_t i = 0; i < LENGTH_OF(machines); i++)
        if (text_starts_with(machine, machines[i].type) && machine[strlen(machines[i].type)] == '-')
            return &machines[i];
    return NULL;
}

void append_machine_models(struct buffer *text)
{
    for (size_t i = 0; i < LENGTH_OF(machines); i++) {
        if (i > 0 && text_same(machines[i].family, machines[i - 1].family))
            buffer_format(text, ", %s", machines[i].type);
        else
            buffer_format(text, "%s%s (%s", i > 0 ? "), " : "", machines[i].family,
                          machines[i].type);
    }
    buffer_append_byte(text, ')');
}

const char *first_family_without_zedc(void)
{
    const struct machine_model *machine = machines;
    while (machine->compression)
        machine++;
    return machine->family;
}

const struct card_model *card_model_by_code(int64_t type_code)
{
    for (size_t i = 0; i < LENGTH_OF(cards); i++)
        if (cards[i].type_code == type_code)
            return &cards[i];
    return NULL;
}

const struct card_model *card_model_of(int64_t type, int64_t type_code)
{
    const struct card_model *usual = NULL;
    for (size_t i = 0; i < LENGTH_OF(cards); i++) {
        if (cards[i].type == type && cards[i].type_code == type_code)
            return &cards[i];
        usual = !usual && cards[i].type == type ? &cards[i] : usual;
    }
    return usual;
}

const struct card_speed *card_speed_at(const struct card_model *card, double gbps)
{
    for (size_t i = 0; i < card->speed_count; i++)
        if (card->speeds[i].gbps == gbps || card->speeds[i].gbps == 0)
            return &card->speeds[i];
    return NULL;
}

void append_card_speeds(struct buffer *text, const struct card_model *card)
{
    for (size_t i = 0; i < card->speed_count; i++)
        buffer_format(text, "%s%s", i > 0 ? " or " : "", real_text(card->speeds[i].gbps, 1).text);
    buffer_append_text(text, " Gb/s");
}
