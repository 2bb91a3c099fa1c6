#include "test.h"

enum { PASSED, FAILED, SKIPPED };
static jmp_buf test_end;

void _fail(const char *file, int line) {
    printf("\n%s:%d: failure\n", file, line);
    longjmp(test_end, FAILED);
}

void skip(void) {
    longjmp(test_end, SKIPPED);
}

void _assert_true(bool holds, const char *text, const char *file, int line) {
    if (holds)
        return;
    printf("not true: %s", text);
    _fail(file, line);
}

void check_range(long long value, long long least, long long most, const char *file, int line) {
    if (value >= least && value <= most)
        return;
    printf("%lld is not from %lld to %lld", value, least, most);
    _fail(file, line);
}

static const char *filter = "";

void cmocka_set_test_filter(const char *name) {
    filter = name;
}

static int run_test(const struct CMUnitTest *test) {
    switch (setjmp(test_end)) {
    case 0:
        test->run(NULL);
        return PASSED;
    case SKIPPED:
        return SKIPPED;
    default:
        return FAILED;
    }
}

int run_tests(const struct CMUnitTest *tests, size_t count) {
    static const char *const labels[] = {"      OK", " FAILED ", "SKIPPED "};
    int totals[3] = {0};
    (void)setvbuf(stdout, NULL, _IONBF, 0);
    for (size_t i = 0; i < count; i++) {
        if (strncmp(tests[i].name, filter, strcspn(filter, "*")) != 0)
            continue;
        int outcome = run_test(&tests[i]);
        tests[i].teardown(NULL);
        printf("[ %s ] %s\n", labels[outcome], tests[i].name);
        totals[outcome]++;
    }
    return totals[FAILED] || !totals[PASSED];
}
