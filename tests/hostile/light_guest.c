/* What eglctx costs a program's threads: stack, and memory for their state. */
#include "driver.h"

#include <limits.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SMALL_STACK = 64 << 10, THREAD_STATE_AT_LEAST = 8 << 10 };

static _Thread_local bool lacks_memory;

void *__libc_calloc(size_t count, size_t size);

/* eglctx takes a thread's state from calloc. */
void *calloc(size_t nmemb, size_t size) {
    if (lacks_memory && nmemb * size >= THREAD_STATE_AT_LEAST)
        return NULL;
    return __libc_calloc(nmemb, size);
}

/* Returns what the function returned. */
static void *run_on_stack(size_t size, void *(*function)(void *), void *argument) {
    pthread_attr_t attributes;
    pthread_t thread;
    void *result = NULL;
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstacksize(&attributes, size), 0);
    assert_int_equal(pthread_create(&thread, &attributes, function, argument), 0);
    pthread_join(thread, &result);
    pthread_attr_destroy(&attributes);
    return result;
}

static void *do_nothing(void *argument) {
    return argument;
}

TEST(a_thread_with_the_smallest_stack_starts) {
    int token;
    assert_ptr_equal(run_on_stack((size_t)PTHREAD_STACK_MIN, do_nothing, &token), &token);
}

struct machine {
    const char *variable, *value;
    int version;         /* of GL core to ask for */
    const char *message; /* part of it; "" for a success */
};

static void *create_on(void *argument) {
    const struct machine *machine = argument;
    const eglctx_desc desc = {
        .versions = {{EGLCTX_GL_CORE, machine->version / 10, machine->version % 10}},
        .surface = OFFSCREEN(4, 4)};
    eglctx_context *context = NULL;
    bool has_failed = eglctx_create(&desc, &context) != EGLCTX_OK;
    bool is_as_expected = has_failed == (*machine->message != '\0') &&
                          strstr(eglctx_error_message(), machine->message);
    if (!is_as_expected)
        (void)fprintf(stderr, "%s\n", eglctx_error_message());
    eglctx_destroy(context);
    return is_as_expected ? argument : NULL;
}

static void write_file(char path[PATH_MAX], const char *name, const char *text) {
    (void)snprintf(path, PATH_MAX, "%s/%s", getenv("TEST_SCRATCH"), name);
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0 && fclose(file) == 0);
}

/* Each runs in a child of its own, because drivers read these variables once. */
TEST(a_create_fits_in_64_kb_also_where_it_explains_a_failure) {
    char vendor[PATH_MAX], not_a_library[PATH_MAX];
    const char *scratch = getenv("TEST_SCRATCH");
    assert_non_null(scratch);
    write_file(
        vendor, "broken.json",
        "{\"file_format_version\": \"1.0.0\", \"ICD\": {\"library_path\": \"libEGL_none.so\"}}");
    write_file(not_a_library, "swrast_dri.so", "no library");
    struct machine machines[] = {
        {"TEST_NOTHING", "", 33, ""},
        {"MESA_GL_VERSION_OVERRIDE", "3.3", 46, "offers up to"},
        {"__EGL_VENDOR_LIBRARY_FILENAMES", vendor, 33, "has no vendor driver"},
        {"LIBGL_DRIVERS_PATH", scratch, 33,
         driver.loads_dri_driver ? "swrast_dri.so does not load" : ""},
        {"EGLCTX_EGL_LIBRARY", not_a_library, 33, "cannot load"},
    };
    for (size_t i = 0; i < (on("shim") ? 2 : COUNT(machines)); i++) { /* the rest start no GPU */
        int status = -1;
        pid_t child = fork();
        if (!child) {
            setenv(machines[i].variable, machines[i].value, 1);
            _exit(!run_on_stack(SMALL_STACK, create_on, &machines[i]));
        }
        waitpid(child, &status, 0);
        assert_int_equal(status, 0);
    }
}

static void *call_without_memory(void *context) {
    eglctx_context *other = context;
    const eglctx_device *devices;
    lacks_memory = true;
    bool is_clean = eglctx_create(NULL, &other) == EGLCTX_ERROR_OUT_OF_MEMORY && !other &&
                    strcmp(eglctx_error_message(), "out of memory") == 0 &&
                    !eglctx_get_attempts() &&
                    eglctx_list_devices(NULL, &devices) == EGLCTX_ERROR_OUT_OF_MEMORY &&
                    eglctx_make_current(context, NULL) == EGLCTX_ERROR_OUT_OF_MEMORY &&
                    eglctx_push_current(context, NULL) == EGLCTX_ERROR_OUT_OF_MEMORY &&
                    eglctx_recreate(context, NULL) == EGLCTX_ERROR_OUT_OF_MEMORY &&
                    eglctx_pop_current() == EGLCTX_ERROR_INVALID &&
                    eglctx_swap(eglctx_get_surface(context)) == EGLCTX_ERROR_INVALID &&
                    eglctx_release_current() == EGLCTX_OK && !eglctx_get_proc_address("glClear");
    lacks_memory = false;
    return is_clean && eglctx_make_current(context, NULL) == EGLCTX_OK ? context : NULL;
}

TEST(calls_fail_cleanly_with_no_memory_for_the_thread) {
    eglctx_context *context = make((eglctx_desc){.surface = OFFSCREEN(4, 4)});
    assert_ok(eglctx_release_current());
    assert_ptr_equal(run_on_stack(1 << 20, call_without_memory, context), context);
    assert_ok(eglctx_make_current(context, eglctx_get_surface(context)));
}

static void *fail_a_call(void *context) {
    static int success;
    (void)eglctx_swap(NULL);
    return context && eglctx_make_current(context, NULL) ? NULL : &success;
}

TEST(a_threads_state_goes_with_the_thread) {
    enum { THREADS = 200 };
    eglctx_context *context = make((eglctx_desc){0});
    assert_ok(eglctx_release_current());
    assert_non_null(run_on_stack(1 << 20, fail_a_call, context));
    size_t before = mallinfo2().uordblks;
    for (int i = 0; i < THREADS; i++)
        assert_non_null(run_on_stack(1 << 20, fail_a_call, i % 2 ? context : NULL));
    assert_true(mallinfo2().uordblks < before + THREADS / 4 * THREAD_STATE_AT_LEAST);
}

static void *allocate(void *user, size_t size) {
    (void)user;
    return malloc(size);
}

static void release(void *user, void *block) {
    (void)user;
    free(block);
}

TEST(the_allocator_can_be_changed_after_a_call_has_failed) {
    eglctx_shutdown();
    assert_fails(eglctx_set_allocator(allocate, NULL, NULL), INVALID, "release is NULL");
    assert_null(eglctx_get_proc_address("glClear"));
    assert_ok(eglctx_set_allocator(allocate, release, NULL));
    assert_fails(attempt((eglctx_desc){.egl_libraries = {"libnone.so"}}), NO_DRIVER, "libnone.so");
    eglctx_shutdown();
    assert_contains(eglctx_error_message(), "libnone.so");
    assert_string_equal(eglctx_get_attempts()->egl_library, "libnone.so");
    assert_ok(eglctx_set_allocator(NULL, NULL, NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_thread_with_the_smallest_stack_starts),
        RUN(a_create_fits_in_64_kb_also_where_it_explains_a_failure),
        RUN(calls_fail_cleanly_with_no_memory_for_the_thread),
        RUN(a_threads_state_goes_with_the_thread),
        RUN(the_allocator_can_be_changed_after_a_call_has_failed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
