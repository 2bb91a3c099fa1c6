/* The part of cmocka's interface that the shared test bodies use. Debian has no cmocka for MinGW.
 */
#ifndef TESTS_WIN32_CMOCKA_H
#define TESTS_WIN32_CMOCKA_H

struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
    int (*teardown)(void **state);
};

_Noreturn void _fail(const char *file, int line);
_Noreturn void skip(void);
void _assert_true(bool holds, const char *text, const char *file, int line);
void check_range(long long value, long long least, long long most, const char *file, int line);
void cmocka_set_test_filter(const char *name); /* here only the start of a name */
int run_tests(const struct CMUnitTest *tests, size_t count);

#define print_error printf
#define print_message printf
#define fail_msg(...) (printf(__VA_ARGS__), _fail(__FILE__, __LINE__))
#define assert_true(x) _assert_true(x, #x, __FILE__, __LINE__)
#define assert_false(x) assert_true(!(x))
#define assert_null(x) assert_true(!(x))
#define assert_ptr_equal(a, b) assert_true((const void *)(a) == (const void *)(b))
#define assert_int_not_equal(a, b) assert_true((a) != (b))
#define assert_string_equal(a, b) assert_true(strcmp(a, b) == 0)
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)
#define assert_in_range(x, least, most) check_range(x, least, most, __FILE__, __LINE__)
#define assert_int_equal(a, b)                                                                     \
    check_range((long long)(a) - (long long)(b), 0, 0, __FILE__, __LINE__)
#define cmocka_unit_test_teardown(name, teardown)                                                  \
    { #name, name, teardown }
#define cmocka_run_group_tests(tests, setup, teardown)                                             \
    run_tests(tests, sizeof(tests) / sizeof *(tests))

#endif
