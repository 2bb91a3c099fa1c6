/* Just enough GL for the examples, so that they build with no development package. A real program
 * would use a loader such as glad or libepoxy. */
#ifndef EXAMPLES_GL_H
#define EXAMPLES_GL_H

#include <eglctx.h>

enum {
    GL_TRIANGLES = 0x0004,
    GL_TRIANGLE_FAN = 0x0006,
    GL_TEXTURE_2D = 0x0DE1,
    GL_UNSIGNED_BYTE = 0x1401,
    GL_FLOAT = 0x1406,
    GL_RGBA = 0x1908,
    GL_COLOR_BUFFER_BIT = 0x4000,
    GL_ARRAY_BUFFER = 0x8892,
    GL_STATIC_DRAW = 0x88E4,
    GL_FRAGMENT_SHADER = 0x8B30,
    GL_VERTEX_SHADER = 0x8B31,
    GL_LINK_STATUS = 0x8B82,
    GL_COLOR_ATTACHMENT0 = 0x8CE0,
    GL_FRAMEBUFFER = 0x8D40
};

/* clang-format off */
#define GL_FUNCTIONS(X) \
    X(void, AttachShader, (unsigned, unsigned)) \
    X(void, BindAttribLocation, (unsigned, unsigned, const char *)) \
    X(void, BindBuffer, (unsigned, unsigned)) \
    X(void, BindFramebuffer, (unsigned, unsigned)) \
    X(void, BindTexture, (unsigned, unsigned)) \
    X(void, BindVertexArray, (unsigned)) \
    X(void, BufferData, (unsigned, ptrdiff_t, const void *, unsigned)) \
    X(void, Clear, (unsigned)) \
    X(void, ClearColor, (float, float, float, float)) \
    X(void, CompileShader, (unsigned)) \
    X(unsigned, CreateProgram, (void)) \
    X(unsigned, CreateShader, (unsigned)) \
    X(void, DrawArrays, (unsigned, int, int)) \
    X(void, EnableVertexAttribArray, (unsigned)) \
    X(void, Finish, (void)) \
    X(void, FramebufferTexture2D, (unsigned, unsigned, unsigned, unsigned, int)) \
    X(void, GenBuffers, (int, unsigned *)) \
    X(void, GenFramebuffers, (int, unsigned *)) \
    X(void, GenTextures, (int, unsigned *)) \
    X(void, GenVertexArrays, (int, unsigned *)) \
    X(void, GetProgramiv, (unsigned, unsigned, int *)) \
    X(int, GetUniformLocation, (unsigned, const char *)) \
    X(void, LinkProgram, (unsigned)) \
    X(void, ReadPixels, (int, int, int, int, unsigned, unsigned, void *)) \
    X(void, ShaderSource, (unsigned, int, const char *const *, const int *)) \
    X(void, TexImage2D, (unsigned, int, int, int, int, int, unsigned, unsigned, const void *)) \
    X(void, Uniform4f, (int, float, float, float, float)) \
    X(void, UseProgram, (unsigned)) \
    X(void, VertexAttribPointer, (unsigned, int, unsigned, unsigned char, int, const void *)) \
    X(void, Viewport, (int, int, int, int))
/* clang-format on */

#define GL_MEMBER(type, name, parameters) type(EGLCTX_CALL *name) parameters;
struct gl {
    GL_FUNCTIONS(GL_MEMBER)
};

/* The functions of the current context. */
struct gl gl_load(void);

/* Builds and uses a program, and feeds its `position` with `count` x, y pairs. The sources are GLSL
 * 1.00 that writes to COLOR, and are adapted to the context. Returns 0 if they do not link. */
unsigned gl_setup(const eglctx_context *context, const char *vertex, const char *fragment,
                  const float *positions, int count);

#endif
