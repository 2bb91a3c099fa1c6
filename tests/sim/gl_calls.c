/* The GL calls that the simulated EGL watches on their way to the back end. */
#include "back_end.h"

#include <GL/gl.h>
#include <string.h>

static void note_use_without_clear(void) {
    if (sim.needs_clear_first && sim.surface_is_new && !sim.violation)
        sim.violation = "a new surface was used before a glClear of everything";
}

static void clear(GLbitfield mask) {
    if (mask == (GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT))
        sim.surface_is_new = false;
    note_use_without_clear();
    sim.unflushed_clears++;
    REAL_EXT(void (*)(GLbitfield), "glClear")(mask);
}

static void clear_buffer(GLenum buffer, GLint index, const GLfloat *value) {
    note_use_without_clear();
    REAL_EXT(__typeof__(&clear_buffer), "glClearBufferfv")(buffer, index, value);
}

static void read_pixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                        void *pixels) {
    note_use_without_clear();
    REAL_EXT(__typeof__(&read_pixels), "glReadPixels")(x, y, width, height, format, type, pixels);
    if (sim.reads_white && type == GL_FLOAT)
        *(GLfloat *)pixels = 1;
    else if (sim.reads_white)
        *(GLubyte *)pixels = 0xff;
}

static void flush(void) {
    sim.unflushed_clears = 0;
    REAL_EXT(void (*)(void), "glFlush")();
}

void (*find_watched_gl_call(const char *name))(void) {
    if (strcmp(name, "glClear") == 0)
        return (void (*)(void))clear;
    if (strcmp(name, "glClearBufferfv") == 0)
        return (void (*)(void))clear_buffer;
    if (strcmp(name, "glReadPixels") == 0)
        return (void (*)(void))read_pixels;
    return strcmp(name, "glFlush") == 0 ? flush : NULL;
}
