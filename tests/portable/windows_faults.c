/*
 * What Windows may do and Wine never does. This program stands in for some of the system's calls:
 * a pointer that is defined here takes the place of the one that would be imported.
 */
#include "core/windows/wide.h"

#include <objbase.h>
#include <shellapi.h>
#include <stdio.h>
#include <stdlib.h>

#define STAND_IN(call, function) \
    void (*const call##_pointer)(void) __asm__("__imp_" #call) = (void (*)(void))(function)

/* The older file goes, and then the new one cannot be renamed. */
static BOOL replace_halfway(LPCWSTR older)
{
    DeleteFileW(older);
    SetLastError(ERROR_UNABLE_TO_MOVE_REPLACEMENT);
    return FALSE;
}

static BOOL refuse_to_move(void)
{
    SetLastError(ERROR_SHARING_VIOLATION);
    return FALSE;
}

static BOOL give_no_file_id(HANDLE handle, BY_HANDLE_FILE_INFORMATION *about)
{
    (void)handle;
    *about = (BY_HANDLE_FILE_INFORMATION){.nFileIndexHigh = MAXDWORD, .nFileIndexLow = MAXDWORD};
    return TRUE;
}

static BOOL show_if_it_can_finish(const SHELLEXECUTEINFOW *request)
{
    bool has_com = CoInitializeEx(NULL, COINIT_APARTMENTTHREADED) == S_FALSE;
    return has_com && request->fMask & SEE_MASK_NOASYNC && wcsstr(request->lpFile, L"\\first");
}

STAND_IN(ReplaceFileW, replace_halfway);
STAND_IN(MoveFileExW, refuse_to_move);
STAND_IN(GetFileInformationByHandle, give_no_file_id);
STAND_IN(ShellExecuteExW, show_if_it_can_finish);

/* The files `first` and `second` must exist. */
int main(void)
{
    struct file_status first, second;
    bool differ = system_status("first", &first) && system_status("second", &second) &&
                  first.inode != second.inode;
    printf("differ=%d shown=%d,%d ", differ, system_show_file("first"), system_show_file("second"));
    struct output_file file;
    bool is_written = system_create(&file, "first") && system_write(file.descriptor, "new", 3);
    bool is_kept = system_finish(&file, is_written);
    printf("kept=%d %s", is_kept, file.temporary_path ? file.temporary_path : "nowhere");
    free(file.temporary_path);
    return 0;
}
