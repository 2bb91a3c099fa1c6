/* The pure decisions, with no driver. */
#include "test.h"

#include <linux/input-event-codes.h>

#include "base/text.h"
#include "rules/caps.h"
#include "rules/config.h"
#include "rules/device.h"
#include "rules/request.h"
#include "rules/version.h"
#include "window/common/keys.h"
#include "window/common/transfer.h"

enum {
    KHR = EGLCTX_CAP_CREATE_CONTEXT,
    EGL_15 = EGLCTX_CAP_EGL_1_5,
    ROBUST = EGLCTX_ROBUST_ACCESS | EGLCTX_LOSE_ON_RESET,
    MAJOR = EGL_CONTEXT_MAJOR_VERSION,
    MINOR = EGL_CONTEXT_MINOR_VERSION
};

#define assert_spelled(caps, api, major, minor, flags, ...)                                        \
    do {                                                                                           \
        const EGLint expected[] = {__VA_ARGS__};                                                   \
        struct eglctx__attribs got;                                                                \
        eglctx__context_attribs(&got, caps, (eglctx_version){api, major, minor}, flags);           \
        assert_memory_equal(got.list, expected, sizeof expected);                                  \
    } while (0)

TEST(gl_is_spelled_with_khr_bits_before_egl_1_5) {
    assert_spelled(KHR, EGLCTX_GL_CORE, 3, 3, EGLCTX_DEBUG | EGLCTX_FORWARD_COMPATIBLE | ROBUST,
                   MAJOR, 3, MINOR, 3, EGL_CONTEXT_OPENGL_PROFILE_MASK_KHR, 1,
                   EGL_CONTEXT_FLAGS_KHR, 7, EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_KHR,
                   EGL_LOSE_CONTEXT_ON_RESET_KHR, EGL_NONE);
    assert_spelled(EGL_15, EGLCTX_GL_COMPAT, 4, 5, EGLCTX_DEBUG | EGLCTX_ROBUST_ACCESS, MAJOR, 4,
                   MINOR, 5, EGL_CONTEXT_OPENGL_PROFILE_MASK, 2, EGL_CONTEXT_OPENGL_DEBUG, 1,
                   EGL_CONTEXT_OPENGL_ROBUST_ACCESS, 1, EGL_NONE);
    assert_spelled(KHR, EGLCTX_GL_CORE, 3, 1, 0, MAJOR, 3, MINOR, 1, EGL_NONE);
}

TEST(gles_never_gets_the_khr_robustness_attributes) {
    assert_spelled(KHR | EGLCTX_CAP_ROBUSTNESS, EGLCTX_GLES, 3, 0, ROBUST | EGLCTX_DEBUG, MAJOR, 3,
                   MINOR, 0, EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT, 1,
                   EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT,
                   EGL_LOSE_CONTEXT_ON_RESET_EXT, EGL_CONTEXT_FLAGS_KHR, 1, EGL_NONE);
    assert_spelled(EGL_15, EGLCTX_GLES, 3, 2, EGLCTX_ROBUST_ACCESS, MAJOR, 3, MINOR, 2,
                   EGL_CONTEXT_OPENGL_ROBUST_ACCESS, 1, EGL_NONE);
    assert_int_equal(eglctx__unavailable_flags(KHR, EGLCTX_GLES, ROBUST | EGLCTX_DEBUG), ROBUST);
    assert_string_equal(eglctx__flag_extension(EGLCTX_GLES, EGLCTX_ROBUST_ACCESS),
                        "EGL_EXT_create_context_robustness");
}

TEST(bare_egl_1_4_gets_only_the_client_version) {
    assert_spelled(0, EGLCTX_GLES, 3, 1, 0, EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE);
    assert_spelled(0, EGLCTX_GL_COMPAT, 2, 1, 0, EGL_NONE);
}

TEST(the_es3_bit_needs_the_extension) {
    eglctx_version gles3 = {EGLCTX_GLES, 3, 0}, gles1 = {EGLCTX_GLES, 1, 1};
    assert_int_equal(eglctx__renderable_bit(KHR, gles3), EGL_OPENGL_ES3_BIT_KHR);
    assert_int_equal(eglctx__renderable_bit(0, gles3), EGL_OPENGL_ES2_BIT);
    assert_int_equal(eglctx__renderable_bit(KHR, gles1), EGL_OPENGL_ES_BIT);
}

TEST(extensions_match_as_whole_words) {
    assert_int_equal(eglctx__parse_caps("1.4 x", "OpenGL_ES", "EGL_KHR_create_context_no_error"),
                     EGLCTX_CAP_NO_ERROR | EGLCTX_CAP_GLES);
    assert_true(eglctx__has_word("ab abc a", "a"));
    assert_false(eglctx__has_word("a b", "a b"));
    assert_false(eglctx__has_word("a  b", ""));
}

static size_t closest(const struct eglctx__config *configs, size_t count, eglctx_format format,
                      eglctx_flags flags) {
    struct eglctx__config_request request = {.format = format, .flags = flags, .renderable = 1};
    struct eglctx__config_list ranked = eglctx__rank_configs(configs, count, &request);
    return ranked.count ? (size_t)(ranked.configs[0] - configs) : count;
}

TEST(configs_are_matched_by_closeness) {
    static const struct eglctx__config configs[] = {
        {.format = {EGLCTX_COLOR_RGB10_A2, 24, 8, 0}, .renderable = 1},
        {.format = {EGLCTX_COLOR_RGBA8, 24, 8, 0}, .renderable = 2},
        {.format = {EGLCTX_COLOR_RGBA8, 24, 8, 0}, .renderable = 1, .has_caveat = true},
        {.format = {EGLCTX_COLOR_RGBA8, 32, 0, 0}, .renderable = 1},
        {.format = {EGLCTX_COLOR_RGBA8, 24, 8, 4}, .renderable = 1},
        {.format = {EGLCTX_COLOR_RGBA8, 24, 8, 0}, .renderable = 1},
    };
    size_t all = COUNT(configs);
    assert_int_equal(closest(configs, all, (eglctx_format){0, 24, 8, 0}, 0), 5);
    assert_int_equal(closest(configs, all, (eglctx_format){0, 24, 8, 64}, 0), 4);
    assert_int_equal(closest(configs, all, (eglctx_format){0, 32, 0, 0}, 0), 3);
    assert_int_equal(closest(configs, all, (eglctx_format){0, 32, 8, 0}, 0), 5);
    assert_int_equal(closest(configs, all, (eglctx_format){EGLCTX_COLOR_RGBA16F, 24, 8, 0}, 0), 0);
    assert_int_equal(closest(configs, all, configs[0].format, EGLCTX_SRGB), 5);
    assert_int_equal(closest(configs, all, (eglctx_format){0, 16, 0, 0}, EGLCTX_EXACT_FORMAT), all);
}

TEST(version_strings_are_read) {
    eglctx_version version;
    assert_true(eglctx__parse_gl_version("4.6.0 NVIDIA 550.54", &version));
    assert_memory_equal(&version, (&(eglctx_version){EGLCTX_GL_COMPAT, 4, 6}), sizeof version);
    assert_true(eglctx__parse_gl_version("OpenGL ES-CM 1.1 Mesa 22.3", &version));
    assert_memory_equal(&version, (&(eglctx_version){EGLCTX_GLES, 1, 1}), sizeof version);
    const char *bad[] = {"", "OpenGL ES", "4", "4.", "x 4.5", "99999999999.1"};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_false(eglctx__parse_gl_version(bad[i], &version));
}

static bool meets(eglctx_api api, int number, eglctx_api got_api, int got) {
    return eglctx__version_satisfies((eglctx_version){api, number / 10, number % 10},
                                     (eglctx_version){got_api, got / 10, got % 10});
}

TEST(a_version_means_at_least_in_that_profile) {
    assert_true(meets(EGLCTX_GL_CORE, 33, EGLCTX_GL_CORE, 45));
    assert_true(meets(EGLCTX_GL_CORE, 21, EGLCTX_GL_COMPAT, 21));
    assert_false(meets(EGLCTX_GL_CORE, 33, EGLCTX_GL_COMPAT, 45));
    assert_false(meets(EGLCTX_GL_COMPAT, 31, EGLCTX_GL_CORE, 45));
    assert_false(meets(EGLCTX_GL_CORE, 21, EGLCTX_GLES, 30));
    assert_false(meets(EGLCTX_GLES, 11, EGLCTX_GLES, 20));
    assert_false(meets(EGLCTX_GLES, 31, EGLCTX_GLES, 30));
}

TEST(devices_are_named_as_lspci_and_nvidia_smi_print_them) {
    const struct eglctx__device device = {.index = 2,
                                          .cuda_ordinal = 0,
                                          .drm.pci = "0000:3b:00.0",
                                          .uuid = "0a1b2c3d-0000-1111-2222-abcdefabcdef"};
    const char *hits[] = {" 2 ",
                          "CUDA: 0",
                          "pci:3b:00.0",
                          "PCI:00000000:3B:00.0",
                          "uuid:GPU-0A1B2C3D-0000-1111-2222-abcdefabcdef",
                          "uuid:0a1b2c3d000011112222abcdefabcdef"};
    const char *misses[] = {"0", "cuda:2", "pci:0001:3b:00.0", "software", "angle:warp", "/none"};
    const char *bad[] = {"-1", "2x", "cuda:", "pci:3b", "pci:3b:00.8", "uuid:0a1", "angle:glide"};
    struct eglctx__selector selector;
    for (size_t i = 0; i < COUNT(hits); i++) {
        assert_ok(eglctx__parse_selector(hits[i], &selector));
        assert_true(eglctx__selector_matches(&selector, &device));
        assert_ok(eglctx__parse_selector(misses[i], &selector));
        assert_false(eglctx__selector_matches(&selector, &device));
    }
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_fails(eglctx__parse_selector(bad[i], &selector), INVALID, "cuda:N");
}

TEST(ids_work_without_a_prefix) {
    const struct eglctx__device device = {.drm.pci = "0000:3b:00.0",
                                          .drm.pci_id = "10de:2204",
                                          .uuid = "0a1b2c3d-0000-1111-2222-abcdefabcdef"};
    const struct eglctx__device other = {.drm.pci = "0000:3c:00.0", .drm.pci_id = "10de:2205"};
    const char *names[] = {"GPU-0a1b2c3d-0000-1111-2222-abcdefabcdef",
                           "UUID: GPU-0a1b2c3d-0000-1111-2222-abcdefabcdef",
                           "0a1b2c3d-0000-1111-2222-abcdefabcdef",
                           "00000000:3B:00.0",
                           "0000:3b:00.0",
                           "3b:00.0",
                           "pci-0000_3b_00_0",
                           "pci-0000:3b:00.0",
                           "10DE:2204",
                           "[10de:2204]"};
    const char *bad[] = {"GPU-0a1b", "3b:00", "10de:22", "[10de:2204", "pci-", "3b_00"};
    struct eglctx__selector selector;
    for (size_t i = 0; i < COUNT(names); i++) {
        assert_ok(eglctx__parse_selector(names[i], &selector));
        assert_true(eglctx__selector_matches(&selector, &device));
        assert_false(eglctx__selector_matches(&selector, &other));
    }
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_fails(eglctx__parse_selector(bad[i], &selector), INVALID, "is none of");
}

TEST(mesas_version_is_found_in_gl_strings) {
    assert_true(eglctx__names_mesa_since("4.5 (Core Profile) Mesa 22.3.6", 22, 3));
    assert_true(eglctx__names_mesa_since("ANGLE (Mesa X, Mesa Intel(R), Mesa 25.0.7)", 22, 3));
    assert_false(eglctx__names_mesa_since("OpenGL ES 3.2 Mesa 22.2.5", 22, 3));
    assert_false(eglctx__names_mesa_since("4.6.0 NVIDIA 550.54", 22, 3));
}

TEST(text_is_mended_and_cut_between_characters) {
    char text[8];
    eglctx__utf8_copy(text, sizeof text, "a\xff\xc3\xa9\xe2\x82\xac");
    assert_string_equal(text, "a\xef\xbf\xbd\xc3\xa9");
    assert_int_equal(eglctx__utf8_length("\xed\xa0\x80"), 0);
    assert_int_equal(eglctx__utf8_length("\xe0\x80\x80"), 0);
    assert_int_equal(eglctx__utf8_length("\xf0\x9f\x98\x80"), 4);
}

TEST(keys_are_found_by_scan_code_and_by_name) {
    static const struct {
        const char *name;
        unsigned scan_code, key; /* the key as Linux's input-event-codes.h has it */
    } keys[] = {{"AD02", 0x11, KEY_W},
                {"AE10", 0x0b, KEY_0},
                {"AC11", 0x28, KEY_APOSTROPHE},
                {"AB10", 0x35, KEY_SLASH},
                {"FK10", 0x44, KEY_F10},
                {"FK12", 0x58, KEY_F12},
                {"FK13", 0x64, KEY_F13},
                {"FK24", 0x76, KEY_F24},
                {"KP0", 0x52, KEY_KP0},
                {"KP6", 0x4d, KEY_KP6},
                {"KPEQ", 0x59, KEY_KPEQUAL},
                {"AB11", 0x73, KEY_RO},
                {"AE13", 0x7d, KEY_YEN},
                {"NFER", 0x7b, KEY_MUHENKAN},
                {"PAUS", 0x45, KEY_PAUSE},
                {"NMLK", 0xe045, KEY_NUMLOCK},
                {"DOWN", 0xe050, KEY_DOWN},
                {"RCTL", 0xe01d, KEY_RIGHTCTRL},
                {"I22", 0xe022, KEY_PLAYPAUSE},
                {"I6A", 0xe06a, KEY_BACK},
                {"VOL+", 0xe030, KEY_VOLUMEUP},
                {"AD13", 0xe02a, 0},
                {"I", 0x7f, 0},
                {"", 0, 0}};
    for (size_t i = 0; i < COUNT(keys); i++) {
        unsigned code = keys[i].scan_code;
        assert_int_equal(eglctx__key_from_scan_code(code & 0xff, code >> 8), keys[i].key);
        assert_int_equal(eglctx__key_from_xkb_name(keys[i].name), keys[i].key);
    }
}

TEST(a_uri_list_becomes_paths) {
    static const char paths[] = "/a b\0/100%\0/x%2\0/%zz\0/\xc3\xa9\0/short\0/last\0";
    char list[256] = "# a comment\r\nfile:///a%20b\r\nfile://localhost/100%25\nfile:///x%2\r\n"
                     "FILE:///%zz\r\n\r\nhttp://host/no\r\nfile://host\r\nfile:///nul%00\r\n"
                     "file://host/%c3%A9\r\nfile:/short\r\nfile:\r\nfile:///last";
    eglctx__paths_from_uri_list(list);
    assert_memory_equal(list, paths, sizeof paths);
}

TEST(values_have_names) {
    char version[32];
    (void)snprintf(version, sizeof version, "%d.%d.%d", EGLCTX_VERSION_MAJOR, EGLCTX_VERSION_MINOR,
                   EGLCTX_VERSION_PATCH);
    assert_string_equal(eglctx_library_version(), version);
    assert_string_equal(eglctx_result_name(EGLCTX_ERROR_SYSTEM), "system");
    assert_string_equal(eglctx_flag_name(EGLCTX_ROBUST_INIT), "robust-init");
    assert_string_equal(eglctx_flag_name(EGLCTX_EXACT_FORMAT), "exact-format");
    assert_string_equal(eglctx_platform_name(EGLCTX_PLATFORM_WIN32), "win32");
    assert_null(eglctx_result_name((eglctx_result)-1));
    assert_null(eglctx_flag_name(3));
    assert_null(eglctx_platform_name((eglctx_platform)8));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(gl_is_spelled_with_khr_bits_before_egl_1_5),
        RUN(gles_never_gets_the_khr_robustness_attributes),
        RUN(bare_egl_1_4_gets_only_the_client_version),
        RUN(the_es3_bit_needs_the_extension),
        RUN(extensions_match_as_whole_words),
        RUN(configs_are_matched_by_closeness),
        RUN(version_strings_are_read),
        RUN(a_version_means_at_least_in_that_profile),
        RUN(devices_are_named_as_lspci_and_nvidia_smi_print_them),
        RUN(ids_work_without_a_prefix),
        RUN(mesas_version_is_found_in_gl_strings),
        RUN(text_is_mended_and_cut_between_characters),
        RUN(keys_are_found_by_scan_code_and_by_name),
        RUN(a_uri_list_becomes_paths),
        RUN(values_have_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
