/* A device, as plain data. For ANGLE the devices are its back ends, so that one rule orders, names
 * and lists them all. */
#ifndef EGLCTX_RULES_DEVICE_H
#define EGLCTX_RULES_DEVICE_H

#include "base/khronos.h"
#include "base/os.h"

#define EGLCTX_MAX_DEVICES 64
#define EGLCTX_UUID_BYTES 16
#define EGLCTX_UUID_SIZE 37 /* as text */

struct eglctx__angle_back_end {
    const char *name;
    const char *extension;
    EGLint type;
    EGLint device_type; /* 0 unless it is a software rasteriser */
};

enum eglctx__angle_back_end_id {
    EGLCTX_ANGLE_D3D11,
    EGLCTX_ANGLE_VULKAN,
    EGLCTX_ANGLE_OPENGL,
    EGLCTX_ANGLE_WARP,
    EGLCTX_ANGLE_SWIFTSHADER,
    EGLCTX_ANGLE_METAL,
    EGLCTX_ANGLE_BACK_END_COUNT
};
extern const struct eglctx__angle_back_end eglctx__angle_back_ends[EGLCTX_ANGLE_BACK_END_COUNT];

/* Whether the caller's attributes for a display, which may be NULL, leave this back end open. */
bool eglctx__attribs_allow(const intptr_t *attribs, const struct eglctx__angle_back_end *back_end);

struct eglctx__device {
    int index;
    bool software;     /* by its own word; a "hardware" device may still turn out to be llvmpipe */
    bool is_nvidia;    /* NVIDIA's own driver lists it */
    EGLDeviceEXT egl;  /* NULL if only the kernel knows it */
    EGLDeviceEXT twin; /* the same GPU as a second vendor lists it, or NULL */
    const char *extensions; /* of `egl`, or NULL */
    const struct eglctx__angle_back_end *angle;
    struct eglctx__drm_device drm;
    char label[32]; /* selects this device */

    /* Only eglctx__ask_device fills these in. */
    int cuda_ordinal; /* -1 if none */
    char uuid[EGLCTX_UUID_SIZE];
    const char *name, *vendor, *driver; /* the library's strings, or NULL */
};

/* Its render node, else its card node, else "". */
const char *eglctx__device_node(const struct eglctx__device *device);

void eglctx__format_uuid(const unsigned char bytes[EGLCTX_UUID_BYTES], char text[EGLCTX_UUID_SIZE]);

/* Whether GL_RENDERER names a software rasteriser. */
bool eglctx__renderer_is_software(const char *renderer);

/* Whether one of GL's strings names Mesa, of this version or a later one. */
bool eglctx__names_mesa_since(const char *text, int major, int minor);

/* ---- The ways to name a device ---- */

enum eglctx__selector_kind {
    EGLCTX_SELECT_ANY,
    EGLCTX_SELECT_SOFTWARE,
    EGLCTX_SELECT_INDEX,
    EGLCTX_SELECT_CUDA,
    EGLCTX_SELECT_PATH,
    EGLCTX_SELECT_PCI,
    EGLCTX_SELECT_PCI_ID,
    EGLCTX_SELECT_UUID,
    EGLCTX_SELECT_ANGLE
};

struct eglctx__selector {
    enum eglctx__selector_kind kind;
    int number;                 /* the index or CUDA ordinal */
    char key[EGLCTX_UUID_SIZE]; /* the address, id, UUID or back end, spelled as a device has it */
    char text[256];             /* as given, without stray spaces */
};

/* NULL, or a word for the default, selects any device. */
eglctx_result eglctx__parse_selector(const char *text,
                                     struct eglctx__selector *selector) EGLCTX_COLD;

bool eglctx__selects_one_device(const struct eglctx__selector *selector);

/* For a path, this asks the file system where it leads. */
bool eglctx__selector_matches(const struct eglctx__selector *selector,
                              const struct eglctx__device *device);

#endif
