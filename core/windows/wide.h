/* Converts between what zpcie uses (UTF-8, descriptors and errno) and what Windows uses. */
#pragma once

#include "core/buffer.h"
#include "core/system.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#define SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

/* The caller frees what these return. NULL on failure. */
wchar_t *wide_text(const char *text, int length);
char *narrow_text(const wchar_t *text);

/* A path in the extended form, which has no limit on its length. */
wchar_t *wide_path(const char *path);

/* Sets errno from Windows' last error, and returns false. */
bool take_last_error(void);

HANDLE open_handle(const char *path, DWORD access, DWORD disposition, DWORD flags);

/* Returns a descriptor that owns the handle; -1 for an invalid handle. */
int descriptor_of(HANDLE handle);
HANDLE handle_of(int descriptor);
