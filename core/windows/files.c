/* Reading and writing files, on Windows. Handles are used directly, so nothing is translated. */
#include "core/windows/wide.h"

#include <io.h>
#include <stdlib.h>

#include "core/map.h"

#define LONGEST_TRANSFER (16 * MEBIBYTE)

static struct file_status status_of(HANDLE handle, const char *path)
{
    BY_HANDLE_FILE_INFORMATION about;
    if (GetFileType(handle) != FILE_TYPE_DISK || !GetFileInformationByHandle(handle, &about))
        return (struct file_status){.kind = FILE_OTHER};
    uint64_t index = (uint64_t)about.nFileIndexHigh << 32 | about.nFileIndexLow;
    /* Some network drives number no files, and give zeros or ones instead. */
    char *full = (index == 0 || index == UINT64_MAX) && path ? system_full_path(path) : NULL;
    index = full ? hash_bytes(full, strlen(full)) : index;
    free(full);
    return (struct file_status){about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? FILE_FOLDER
                                                                                  : FILE_REGULAR,
                                (uint64_t)about.nFileSizeHigh << 32 | about.nFileSizeLow,
                                about.dwVolumeSerialNumber, index};
}

bool system_status(const char *path, struct file_status *status)
{
    HANDLE handle =
        path ? open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS)
             : handle_of(STANDARD_INPUT);
    if (handle == INVALID_HANDLE_VALUE)
        return false;
    *status = status_of(handle, path);
    if (path)
        CloseHandle(handle);
    return true;
}

char *system_full_path(const char *path)
{
    wchar_t *given = wide_text(path, -1), *full = given ? _wfullpath(NULL, given, 0) : NULL;
    char *result = full ? narrow_text(full) : NULL;
    free(given);
    free(full);
    return result;
}

const char *system_file_name(const char *path)
{
    const char *name = path + (path[0] && path[1] == ':' ? 2 : 0);
    for (const char *at = name; *at; at++)
        name = *at == '/' || *at == '\\' ? at + 1 : name;
    return name;
}

int system_open(const char *path)
{
    return descriptor_of(open_handle(path, GENERIC_READ, OPEN_EXISTING, FILE_FLAG_SEQUENTIAL_SCAN));
}

bool system_close(int descriptor)
{
    return _close(descriptor) == 0;
}

static OVERLAPPED place_at(uint64_t offset)
{
    return (OVERLAPPED){.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
}

static ssize_t read_some(int descriptor, void *data, size_t size, OVERLAPPED *place)
{
    DWORD count = 0;
    if (ReadFile(handle_of(descriptor), data, (DWORD)MINIMUM(size, LONGEST_TRANSFER), &count,
                 place) ||
        GetLastError() == ERROR_BROKEN_PIPE || GetLastError() == ERROR_HANDLE_EOF)
        return count;
    take_last_error();
    return -1;
}

ssize_t system_read(int descriptor, void *data, size_t size)
{
    return read_some(descriptor, data, size, NULL);
}

ssize_t system_read_at(int descriptor, void *data, size_t size, uint64_t offset)
{
    OVERLAPPED place = place_at(offset);
    return read_some(descriptor, data, size, &place);
}

/* A console takes letters, not bytes, and only so many at a time. */
static bool write_console(HANDLE console, const char *text, size_t size)
{
    enum { LONGEST_PART = 8192, CONTINUATION = 0x80 };
    for (size_t length; size > 0; text += length, size -= length) {
        for (length = MINIMUM(size, LONGEST_PART);
             length > 1 && length < size && ((uint8_t)text[length] & 0xC0) == CONTINUATION;)
            length--;
        wchar_t *wide = wide_text(text, (int)length);
        DWORD count;
        bool is_written = wide && WriteConsoleW(console, wide, (DWORD)wcslen(wide), &count, NULL);
        free(wide);
        if (!is_written)
            return take_last_error();
    }
    return true;
}

static bool write_all(int descriptor, const char *data, size_t size, const uint64_t *offset)
{
    for (size_t done = 0; done < size;) {
        OVERLAPPED place = place_at(offset ? *offset + done : 0);
        DWORD count;
        if (!WriteFile(handle_of(descriptor), data + done,
                       (DWORD)MINIMUM(size - done, LONGEST_TRANSFER), &count,
                       offset ? &place : NULL))
            return take_last_error();
        done += count;
    }
    return true;
}

bool system_write(int descriptor, const void *data, size_t size)
{
    return descriptor <= STANDARD_ERROR && system_is_terminal(descriptor)
               ? write_console(handle_of(descriptor), data, size)
               : write_all(descriptor, data, size, NULL);
}

bool system_write_at(int descriptor, const void *data, size_t size, uint64_t offset)
{
    return write_all(descriptor, data, size, &offset);
}
