#include "mapping/proof/pseudonyms.h"

#include <errno.h>
#include <nettle/version.h>

#include "core/text.h"

enum { RANDOM_SIZE = 32, LONGEST_KEY = 4096, SHORTEST_SAFE_KEY = 16, USUAL_LENGTH = 8 };

static bool make_key(struct buffer *key, const struct diagnostics *diagnostics)
{
    uint8_t random[RANDOM_SIZE];
    if (!system_random(random, sizeof random))
        return diagnose_error(diagnostics, NULL,
                              "no random key can be made: %s; give one with --key",
                              system_error(errno).text);
    for (size_t i = 0; i < sizeof random; i++)
        buffer_format(key, "%02x", random[i]);
    return !key->failed;
}

static bool create_key_file(struct buffer *key, const char *path,
                            const struct diagnostics *diagnostics)
{
    if (!make_key(key, diagnostics))
        return false;
    int descriptor = system_create_secret(path);
    if (descriptor < 0 || !system_write(descriptor, key->data, key->length) ||
        !system_close(descriptor))
        return diagnose_error(diagnostics, path, "cannot be written: %s; name another with --key",
                              system_error(errno).text);
    diagnose(diagnostics, SEVERITY_NOTE, path, NO_OFFSET,
             "this is a new key; keep it for later runs, and do not pass it on");
    return true;
}

/* An editor may have added one. */
static void drop_line_end(struct buffer *key)
{
    while (key->data && key->length > 0 &&
           (key->data[key->length - 1] == '\n' || key->data[key->length - 1] == '\r'))
        key->length--;
}

static bool read_key_file(struct buffer *key, const char *path,
                          const struct diagnostics *diagnostics)
{
    int descriptor = system_open(path);
    if (descriptor < 0 && errno == ENOENT)
        return create_key_file(key, path, diagnostics);
    ssize_t count = descriptor < 0 ? -1 : 1;
    while (count > 0 && key->length < LONGEST_KEY && buffer_room(key, LONGEST_KEY)) {
        count = system_read(descriptor, key->data + key->length, LONGEST_KEY - key->length);
        key->length += (size_t)MAXIMUM(count, 0);
    }
    int error = errno;
    if (descriptor >= 0)
        system_close(descriptor);
    drop_line_end(key);
    if (count < 0 || key->length == 0)
        return diagnose_error(diagnostics, path,
                              "holds no key: %s; name a file that does not exist yet, to get one",
                              count < 0 ? system_error(error).text : "it is empty");
    if (key->length < SHORTEST_SAFE_KEY)
        diagnose(diagnostics, SEVERITY_NOTE, path, NO_OFFSET,
                 "so short a key can be guessed, and the names with it; name a file that does not "
                 "exist yet, to get a safe one");
    return !key->failed;
}

struct given {
    struct pseudonym pseudonym;
    uint64_t rest_of_digest;
};

bool pseudonyms_open(struct pseudonyms *pseudonyms, const char *key_path,
                     const struct diagnostics *diagnostics)
{
    *pseudonyms = (struct pseudonyms){.lock = PTHREAD_MUTEX_INITIALIZER,
                                      .given = MAP_OF(struct pseudonym, struct given),
                                      .diagnostics = diagnostics};
    struct buffer key = {0};
    bool has_key =
        key_path ? read_key_file(&key, key_path, diagnostics) : make_key(&key, diagnostics);
    if (has_key)
        hmac_sha256_set_key(&pseudonyms->keyed, key.length, (const uint8_t *)key.data);
    buffer_free(&key);
    return has_key;
}

struct digest {
    uint8_t bytes[SHA256_DIGEST_SIZE];
};

static struct digest digest_of(const struct pseudonyms *pseudonyms, char letter, struct bytes data)
{
    struct hmac_sha256_ctx state = pseudonyms->keyed;
    struct digest digest;
    hmac_sha256_update(&state, 1, (const uint8_t *)&letter);
    hmac_sha256_update(&state, data.length, data.data);
#if NETTLE_VERSION_MAJOR >= 4
    hmac_sha256_digest(&state, digest.bytes);
#else
    hmac_sha256_digest(&state, sizeof digest.bytes, digest.bytes);
#endif
    return digest;
}

/* Two names with one pseudonym would add up the load of two users. */
static bool is_unique(struct pseudonyms *pseudonyms, const struct pseudonym *pseudonym,
                      uint64_t rest_of_digest)
{
    pthread_mutex_lock(&pseudonyms->lock);
    struct given *given = map_obtain(&pseudonyms->given, pseudonym);
    if (given && !given->rest_of_digest)
        given->rest_of_digest = rest_of_digest;
    bool is_taken = given && given->rest_of_digest != rest_of_digest;
    pthread_mutex_unlock(&pseudonyms->lock);
    if (is_taken)
        return diagnose_error(pseudonyms->diagnostics, NULL,
                              "by rare chance two names have one pseudonym; use another key");
    return given != NULL;
}

bool pseudonym_of(struct pseudonyms *pseudonyms, enum privacy kind, const char *name, size_t width,
                  struct pseudonym *pseudonym)
{
    /* These are part of what a key gives, so they must never change. */
    static const char letters[] = {
        [NAMES_SYSTEM] = 'S',  [NAMES_SYSPLEX] = 'X', [NAMES_PARTITION] = 'P',
        [NAMES_USER] = 'U',    [NAMES_VOLUME] = 'V',  [NAMES_NETWORK] = 'N',
        [NAMES_MACHINE] = 'C', [NAMES_DEVICE] = 'D',  [NAMES_BOOT] = 'B'};
    /* A sequence code stays hexadecimal, and is the same with or without its leading zeros. */
    bool is_machine = kind == NAMES_MACHINE;
    size_t base = is_machine ? 16 : 36, length = MINIMUM(width, USUAL_LENGTH);
    name += is_machine ? strspn(name, "0 ?") : 0;
    *pseudonym = (struct pseudonym){""};
    if (!*name)
        return true;
    struct digest digest = digest_of(pseudonyms, letters[kind], text_bytes(name));
    uint64_t number = load64(digest.bytes);
    pseudonym->text[0] = letters[kind];
    for (size_t i = 1; i < length; i++, number /= base)
        pseudonym->text[i] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[number % base];
    /* Shorter names, an SMF ID or a volume's, tell nothing apart by themselves. */
    return length < USUAL_LENGTH || kind == NAMES_BOOT ||
           is_unique(pseudonyms, pseudonym, load64(digest.bytes + sizeof number) | 1);
}

uint64_t pseudonyms_hide(const struct pseudonyms *pseudonyms, uint64_t number)
{
    uint8_t bytes[sizeof number];
    store64(bytes, number);
    struct digest digest = digest_of(pseudonyms, '#', BYTES_OF(bytes));
    return load64(digest.bytes);
}

void pseudonyms_close(struct pseudonyms *pseudonyms)
{
    map_clear(&pseudonyms->given, NULL);
}
