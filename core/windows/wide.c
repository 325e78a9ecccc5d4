#include "core/windows/wide.h"

#include <errno.h>
#include <io.h>
#include <stdlib.h>

wchar_t *wide_text(const char *text, int length)
{
    int count = MultiByteToWideChar(CP_UTF8, 0, text, length, NULL, 0);
    wchar_t *wide = calloc((size_t)count + 1, sizeof *wide);
    if (wide)
        MultiByteToWideChar(CP_UTF8, 0, text, length, wide, count);
    return wide;
}

char *narrow_text(const wchar_t *text)
{
    int count = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *narrow = calloc((size_t)count + 1, 1);
    if (narrow)
        WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, count, NULL, NULL);
    return narrow;
}

wchar_t *wide_path(const char *path)
{
    enum { ROOM_IN_FRONT = 8 };
    wchar_t *given = wide_text(path, -1);
    DWORD size = given ? GetFullPathNameW(given, 0, NULL, NULL) : 0;
    wchar_t *result = size ? calloc(size + ROOM_IN_FRONT, sizeof *result) : NULL;
    if (result) {
        wchar_t *full = result + ROOM_IN_FRONT;
        GetFullPathNameW(given, size, full, NULL);
        bool is_remote = wcsncmp(full, L"\\\\", 2) == 0;
        bool is_ready = is_remote && (full[2] == L'?' || full[2] == L'.');
        const wchar_t *rest = full + (is_remote && !is_ready);
        wcscpy(result, is_ready ? L"" : is_remote ? L"\\\\?\\UNC" : L"\\\\?\\");
        memmove(result + wcslen(result), rest, (wcslen(rest) + 1) * sizeof *rest);
    } else {
        errno = given && !size ? ENOENT : ENOMEM;
    }
    free(given);
    return result;
}

bool take_last_error(void)
{
    static const struct {
        DWORD windows;
        int number;
    } errors[] = {{ERROR_FILE_NOT_FOUND, ENOENT},    {ERROR_PATH_NOT_FOUND, ENOENT},
                  {ERROR_INVALID_NAME, ENOENT},      {ERROR_BAD_NETPATH, ENOENT},
                  {ERROR_ACCESS_DENIED, EACCES},     {ERROR_WRITE_PROTECT, EROFS},
                  {ERROR_SHARING_VIOLATION, EBUSY},  {ERROR_LOCK_VIOLATION, EBUSY},
                  {ERROR_FILE_EXISTS, EEXIST},       {ERROR_ALREADY_EXISTS, EEXIST},
                  {ERROR_DISK_FULL, ENOSPC},         {ERROR_HANDLE_DISK_FULL, ENOSPC},
                  {ERROR_BROKEN_PIPE, EPIPE},        {ERROR_NO_DATA, EPIPE},
                  {ERROR_PIPE_NOT_CONNECTED, EPIPE}, {ERROR_INVALID_HANDLE, EBADF},
                  {ERROR_NOT_ENOUGH_MEMORY, ENOMEM}, {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG}};
    DWORD last = GetLastError();
    errno = EIO;
    for (size_t i = 0; i < LENGTH_OF(errors); i++)
        if (errors[i].windows == last)
            errno = errors[i].number;
    return false;
}

HANDLE open_handle(const char *path, DWORD access, DWORD disposition, DWORD flags)
{
    wchar_t *wide = wide_path(path);
    if (!wide)
        return INVALID_HANDLE_VALUE;
    HANDLE handle = CreateFileW(wide, access, SHARE_ALL, NULL, disposition, flags, NULL);
    if (handle == INVALID_HANDLE_VALUE)
        take_last_error();
    free(wide);
    return handle;
}

int descriptor_of(HANDLE handle)
{
    int descriptor = handle == INVALID_HANDLE_VALUE ? -1 : _open_osfhandle((intptr_t)handle, 0);
    if (descriptor < 0 && handle != INVALID_HANDLE_VALUE)
        CloseHandle(handle);
    return descriptor;
}

HANDLE handle_of(int descriptor)
{
    return (HANDLE)_get_osfhandle(descriptor); /* NOLINT(performance-no-int-to-ptr): it is one */
}
