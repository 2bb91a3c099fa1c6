#include "window/common/keys.h"

#include <string.h>

#include "base/text.h"

/* evdev's codes for keys that eglctx.h has no name for. */
/* clang-format off */
enum {
    EVDEV_RO = 89, EVDEV_HENKAN = 92, EVDEV_KATAKANA_HIRAGANA, EVDEV_MUHENKAN, EVDEV_PAD_JP_COMMA,
    EVDEV_MUTE = 113, EVDEV_VOLUME_DOWN, EVDEV_VOLUME_UP, EVDEV_POWER, EVDEV_PAD_EQUAL,
    EVDEV_PAD_COMMA = 121, EVDEV_HANGEUL, EVDEV_HANJA, EVDEV_YEN, EVDEV_STOP = 128,
    EVDEV_CALCULATOR = 140, EVDEV_SLEEP = 142, EVDEV_WAKE_UP, EVDEV_MAIL = 155, EVDEV_BOOKMARKS,
    EVDEV_COMPUTER, EVDEV_BACK, EVDEV_FORWARD, EVDEV_NEXT_SONG = 163, EVDEV_PLAY_PAUSE,
    EVDEV_PREVIOUS_SONG, EVDEV_STOP_PLAYING, EVDEV_HOME_PAGE = 172, EVDEV_REFRESH, EVDEV_F13 = 183,
    EVDEV_F24 = 194, EVDEV_SEARCH = 217, EVDEV_MEDIA = 226
};

static const uint8_t plain_keys[256] = {
    [0x45] = EGLCTX_KEY_PAUSE, [0x54] = EGLCTX_KEY_PRINT_SCREEN, /* with Alt */
    [0x59] = EVDEV_PAD_EQUAL, [0x5c] = EVDEV_PAD_JP_COMMA, [0x70] = EVDEV_KATAKANA_HIRAGANA,
    [0x71] = EVDEV_HANJA, [0x72] = EVDEV_HANGEUL, [0x73] = EVDEV_RO, [0x76] = EVDEV_F24,
    [0x79] = EVDEV_HENKAN, [0x7b] = EVDEV_MUHENKAN, [0x7d] = EVDEV_YEN, [0x7e] = EVDEV_PAD_COMMA,
    [0xf1] = EVDEV_HANJA, [0xf2] = EVDEV_HANGEUL,
};

static const uint8_t extended_keys[256] = {
    [0x10] = EVDEV_PREVIOUS_SONG, [0x19] = EVDEV_NEXT_SONG, [0x1c] = EGLCTX_KEY_PAD_ENTER,
    [0x1d] = EGLCTX_KEY_RIGHT_CTRL, [0x20] = EVDEV_MUTE, [0x21] = EVDEV_CALCULATOR,
    [0x22] = EVDEV_PLAY_PAUSE, [0x24] = EVDEV_STOP_PLAYING, [0x2e] = EVDEV_VOLUME_DOWN,
    [0x30] = EVDEV_VOLUME_UP, [0x32] = EVDEV_HOME_PAGE, [0x35] = EGLCTX_KEY_PAD_DIVIDE,
    [0x36] = EGLCTX_KEY_RIGHT_SHIFT, [0x37] = EGLCTX_KEY_PRINT_SCREEN,
    [0x38] = EGLCTX_KEY_RIGHT_ALT, [0x45] = EGLCTX_KEY_NUM_LOCK, [0x46] = EGLCTX_KEY_PAUSE,
    [0x47] = EGLCTX_KEY_HOME, [0x48] = EGLCTX_KEY_UP, [0x49] = EGLCTX_KEY_PAGE_UP,
    [0x4b] = EGLCTX_KEY_LEFT, [0x4d] = EGLCTX_KEY_RIGHT, [0x4f] = EGLCTX_KEY_END,
    [0x50] = EGLCTX_KEY_DOWN, [0x51] = EGLCTX_KEY_PAGE_DOWN, [0x52] = EGLCTX_KEY_INSERT,
    [0x53] = EGLCTX_KEY_DELETE, [0x5b] = EGLCTX_KEY_LEFT_SUPER, [0x5c] = EGLCTX_KEY_RIGHT_SUPER,
    [0x5d] = EGLCTX_KEY_MENU, [0x5e] = EVDEV_POWER, [0x5f] = EVDEV_SLEEP, [0x63] = EVDEV_WAKE_UP,
    [0x65] = EVDEV_SEARCH, [0x66] = EVDEV_BOOKMARKS, [0x67] = EVDEV_REFRESH, [0x68] = EVDEV_STOP,
    [0x69] = EVDEV_FORWARD, [0x6a] = EVDEV_BACK, [0x6b] = EVDEV_COMPUTER, [0x6c] = EVDEV_MAIL,
    [0x6d] = EVDEV_MEDIA, [0xf1] = EVDEV_HANJA, [0xf2] = EVDEV_HANGEUL,
};

static const struct {
    char name[5];
    uint8_t key;
} named_keys[] = {
    {"ESC", EGLCTX_KEY_ESCAPE}, {"TLDE", EGLCTX_KEY_GRAVE}, {"BKSP", EGLCTX_KEY_BACKSPACE},
    {"TAB", EGLCTX_KEY_TAB}, {"BKSL", EGLCTX_KEY_BACKSLASH}, {"AC12", EGLCTX_KEY_BACKSLASH},
    {"RTRN", EGLCTX_KEY_ENTER}, {"CAPS", EGLCTX_KEY_CAPS_LOCK}, {"SPCE", EGLCTX_KEY_SPACE},
    {"LFSH", EGLCTX_KEY_LEFT_SHIFT}, {"RTSH", EGLCTX_KEY_RIGHT_SHIFT},
    {"LCTL", EGLCTX_KEY_LEFT_CTRL}, {"RCTL", EGLCTX_KEY_RIGHT_CTRL}, {"LALT", EGLCTX_KEY_LEFT_ALT},
    {"RALT", EGLCTX_KEY_RIGHT_ALT}, {"LWIN", EGLCTX_KEY_LEFT_SUPER},
    {"RWIN", EGLCTX_KEY_RIGHT_SUPER}, {"MENU", EGLCTX_KEY_MENU}, {"COMP", EGLCTX_KEY_MENU},
    {"LSGT", EGLCTX_KEY_ISO_BACKSLASH}, {"PRSC", EGLCTX_KEY_PRINT_SCREEN},
    {"SYRQ", EGLCTX_KEY_PRINT_SCREEN}, {"SCLK", EGLCTX_KEY_SCROLL_LOCK}, {"PAUS", EGLCTX_KEY_PAUSE},
    {"BRK", EGLCTX_KEY_PAUSE}, {"INS", EGLCTX_KEY_INSERT}, {"DELE", EGLCTX_KEY_DELETE},
    {"HOME", EGLCTX_KEY_HOME}, {"END", EGLCTX_KEY_END}, {"PGUP", EGLCTX_KEY_PAGE_UP},
    {"PGDN", EGLCTX_KEY_PAGE_DOWN}, {"UP", EGLCTX_KEY_UP}, {"DOWN", EGLCTX_KEY_DOWN},
    {"LEFT", EGLCTX_KEY_LEFT}, {"RGHT", EGLCTX_KEY_RIGHT}, {"NMLK", EGLCTX_KEY_NUM_LOCK},
    {"KPDV", EGLCTX_KEY_PAD_DIVIDE}, {"KPMU", EGLCTX_KEY_PAD_MULTIPLY},
    {"KPSU", EGLCTX_KEY_PAD_MINUS}, {"KPAD", EGLCTX_KEY_PAD_PLUS}, {"KPEN", EGLCTX_KEY_PAD_ENTER},
    {"KPDL", EGLCTX_KEY_PAD_PERIOD}, {"KPEQ", EVDEV_PAD_EQUAL}, {"KPPT", EVDEV_PAD_COMMA},
    {"KP0", EGLCTX_KEY_PAD_0}, {"AE13", EVDEV_YEN}, {"AB11", EVDEV_RO}, {"XFER", EVDEV_HENKAN},
    {"HENK", EVDEV_HENKAN}, {"NFER", EVDEV_MUHENKAN}, {"MUHE", EVDEV_MUHENKAN},
    {"HKTG", EVDEV_KATAKANA_HIRAGANA}, {"HNGL", EVDEV_HANGEUL}, {"HJCV", EVDEV_HANJA},
    {"MUTE", EVDEV_MUTE}, {"VOL-", EVDEV_VOLUME_DOWN}, {"VOL+", EVDEV_VOLUME_UP},
};

/* Names that count along a row, such as AD01 to AD12. */
static const struct {
    char prefix[3];
    uint8_t first, last, first_key;
} key_rows[] = {
    {"ae", 1, 12, EGLCTX_KEY_1}, {"ad", 1, 12, EGLCTX_KEY_Q}, {"ac", 1, 11, EGLCTX_KEY_A},
    {"ab", 1, 10, EGLCTX_KEY_Z}, {"fk", 1, 10, EGLCTX_KEY_F1}, {"fk", 11, 12, EGLCTX_KEY_F11},
    {"fk", 13, 24, EVDEV_F13}, {"kp", 1, 3, EGLCTX_KEY_PAD_1}, {"kp", 4, 6, EGLCTX_KEY_PAD_4},
    {"kp", 7, 9, EGLCTX_KEY_PAD_7},
};
/* clang-format on */

unsigned eglctx__key_from_scan_code(unsigned scan_code, bool is_extended) {
    enum { SCAN_CODE_F13 = 0x64, SCAN_CODE_F23 = 0x6e };
    if (scan_code >= EGLCTX_COUNT(plain_keys))
        return 0;
    if (is_extended)
        return extended_keys[scan_code];
    if (plain_keys[scan_code])
        return plain_keys[scan_code];
    if (scan_code >= SCAN_CODE_F13 && scan_code <= SCAN_CODE_F23)
        return EVDEV_F13 + scan_code - SCAN_CODE_F13;
    return scan_code <= EGLCTX_KEY_F12 ? scan_code : 0; /* evdev took these from the PC */
}

/* -1 unless the name is the prefix and a number. */
static int number_after(const char *name, const char *prefix, int base) {
    const char *digits = eglctx__skip_prefix(name, prefix);
    if (!digits)
        return -1;
    int number = eglctx__read_number(&digits, base);
    return *digits ? -1 : number;
}

unsigned eglctx__key_from_xkb_name(const char *name) {
    for (size_t i = 0; i < EGLCTX_COUNT(named_keys); i++) {
        if (strcmp(name, named_keys[i].name) == 0)
            return named_keys[i].key;
    }
    for (size_t i = 0; i < EGLCTX_COUNT(key_rows); i++) {
        int number = number_after(name, key_rows[i].prefix, 10);
        if (number >= key_rows[i].first && number <= key_rows[i].last)
            return key_rows[i].first_key + (unsigned)(number - key_rows[i].first);
    }
    int scan_code = number_after(name, "i", 16); /* XFree86's names for the media keys */
    return scan_code < 0 ? 0 : eglctx__key_from_scan_code((unsigned)scan_code, true);
}

/* ---- Keys by their meaning ---- */

unsigned eglctx__key_from_character(uint32_t character) {
    static const struct {
        const char *characters;
        unsigned first_key;
    } rows[] = {{"1234567890-=", EGLCTX_KEY_1},
                {"qwertyuiop[]", EGLCTX_KEY_Q},
                {"asdfghjkl;'`", EGLCTX_KEY_A},
                {"\\zxcvbnm,./", EGLCTX_KEY_BACKSLASH},
                {" ", EGLCTX_KEY_SPACE}};
    if (character >= 'A' && character <= 'Z')
        character += 'a' - 'A';
    if (character == 0 || character >= 0x80)
        return 0;
    for (size_t i = 0; i < EGLCTX_COUNT(rows); i++) {
        const char *found = strchr(rows[i].characters, (int)character);
        if (found)
            return rows[i].first_key + (unsigned)(found - rows[i].characters);
    }
    return 0;
}

/* The keypad is left out, because its keys mean their places. */
/* clang-format off */
static const struct {
    uint16_t keysym;
    uint8_t key;
} function_keysyms[] = {
    {0xff08, EGLCTX_KEY_BACKSPACE}, {0xff09, EGLCTX_KEY_TAB}, {0xff0d, EGLCTX_KEY_ENTER},
    {0xff13, EGLCTX_KEY_PAUSE}, {0xff14, EGLCTX_KEY_SCROLL_LOCK}, {0xff1b, EGLCTX_KEY_ESCAPE},
    {0xff50, EGLCTX_KEY_HOME}, {0xff51, EGLCTX_KEY_LEFT}, {0xff52, EGLCTX_KEY_UP},
    {0xff53, EGLCTX_KEY_RIGHT}, {0xff54, EGLCTX_KEY_DOWN}, {0xff55, EGLCTX_KEY_PAGE_UP},
    {0xff56, EGLCTX_KEY_PAGE_DOWN}, {0xff57, EGLCTX_KEY_END}, {0xff61, EGLCTX_KEY_PRINT_SCREEN},
    {0xff63, EGLCTX_KEY_INSERT}, {0xff67, EGLCTX_KEY_MENU}, {0xff7f, EGLCTX_KEY_NUM_LOCK},
    {0xffc8, EGLCTX_KEY_F11}, {0xffc9, EGLCTX_KEY_F12}, {0xffe1, EGLCTX_KEY_LEFT_SHIFT},
    {0xffe2, EGLCTX_KEY_RIGHT_SHIFT}, {0xffe3, EGLCTX_KEY_LEFT_CTRL},
    {0xffe4, EGLCTX_KEY_RIGHT_CTRL}, {0xffe5, EGLCTX_KEY_CAPS_LOCK}, {0xffe9, EGLCTX_KEY_LEFT_ALT},
    {0xffea, EGLCTX_KEY_RIGHT_ALT}, {0xffeb, EGLCTX_KEY_LEFT_SUPER},
    {0xffec, EGLCTX_KEY_RIGHT_SUPER}, {0xffff, EGLCTX_KEY_DELETE},
};
/* clang-format on */

unsigned eglctx__key_from_keysym(uint32_t keysym) {
    enum { KEYSYM_F1 = 0xffbe, KEYSYM_F10 = 0xffc7 };
    if (keysym >= KEYSYM_F1 && keysym <= KEYSYM_F10)
        return EGLCTX_KEY_F1 + keysym - KEYSYM_F1;
    for (size_t i = 0; i < EGLCTX_COUNT(function_keysyms); i++) {
        if (keysym == function_keysyms[i].keysym)
            return function_keysyms[i].key;
    }
    return eglctx__key_from_character(keysym); /* the keysyms of ASCII are its codes */
}

static bool is_letter_key(unsigned key) {
    return (key >= EGLCTX_KEY_Q && key <= EGLCTX_KEY_P) ||
           (key >= EGLCTX_KEY_A && key <= EGLCTX_KEY_L) ||
           (key >= EGLCTX_KEY_Z && key <= EGLCTX_KEY_M);
}

bool eglctx__means_its_place(unsigned key, uint32_t character, uint32_t character_of_a) {
    bool is_punctuation = character < 0x80 && strchr("-=[];'`\\,./", (int)character);
    bool is_latin = is_letter_key(eglctx__key_from_character(character_of_a));
    bool is_digit_key = key >= EGLCTX_KEY_1 && key <= EGLCTX_KEY_0;
    return is_punctuation && (is_digit_key || (is_letter_key(key) && !is_latin));
}

uint32_t eglctx__modifier_of_key(unsigned key) {
    switch (key) {
    case EGLCTX_KEY_LEFT_SHIFT:
    case EGLCTX_KEY_RIGHT_SHIFT:
        return EGLCTX_MOD_SHIFT;
    case EGLCTX_KEY_LEFT_CTRL:
    case EGLCTX_KEY_RIGHT_CTRL:
        return EGLCTX_MOD_CTRL;
    case EGLCTX_KEY_LEFT_ALT:
    case EGLCTX_KEY_RIGHT_ALT:
        return EGLCTX_MOD_ALT;
    case EGLCTX_KEY_LEFT_SUPER:
    case EGLCTX_KEY_RIGHT_SUPER:
        return EGLCTX_MOD_SUPER;
    case EGLCTX_KEY_CAPS_LOCK:
        return EGLCTX_MOD_CAPS_LOCK;
    case EGLCTX_KEY_NUM_LOCK:
        return EGLCTX_MOD_NUM_LOCK;
    default:
        return 0;
    }
}
