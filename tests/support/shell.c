/* Shell commands. From the guest or from under Wine, the bed's script runs them. */
#include "screen.h"

#include <unistd.h>

static const char *scratch_file(char path[512], const char *name) {
    (void)snprintf(path, 512, "%s/%s", getenv("TEST_SCRATCH"), name);
    return path;
}

static bool relay(const char *command) {
    char draft[512], path[512];
    FILE *file = fopen(scratch_file(draft, "draft"), "wb");
    assert_non_null(file);
    (void)fputs(command, file);
    assert_int_equal(fclose(file), 0);
    assert_int_equal(rename(draft, scratch_file(path, "request")), 0);
    while (!(file = fopen(scratch_file(path, "answer"), "rb")))
        usleep(5000);
    bool succeeded = fgetc(file) == 'y';
    (void)fclose(file);
    assert_int_equal(remove(path), 0);
    return succeeded;
}

bool shell(const char *format, ...) {
    char command[2048];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    return getenv("TEST_RELAY") ? relay(command) : system(command) == 0;
}
