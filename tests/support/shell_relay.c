/* For tests in the guest or under Wine: the bed's script runs the command. */
#include "screen.h"

#include <unistd.h>

static const char *scratch_file(char path[512], const char *name) {
    (void)snprintf(path, 512, "%s/%s", getenv("TEST_SCRATCH"), name);
    return path;
}

bool shell(const char *format, ...) {
    char draft[512], path[512];
    FILE *file = fopen(scratch_file(draft, "draft"), "wb");
    assert_non_null(file);
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(file, format, arguments);
    va_end(arguments);
    assert_int_equal(fclose(file), 0);
    assert_int_equal(rename(draft, scratch_file(path, "request")), 0);
    while (!(file = fopen(scratch_file(path, "answer"), "rb")))
        usleep(5000);
    bool succeeded = fgetc(file) == 'y';
    (void)fclose(file);
    assert_int_equal(remove(path), 0);
    return succeeded;
}
