/* The part of GL that the self-test uses. The tool builds without any GL header. */
#ifndef EGLCTX_TOOLS_SELF_TEST_GL_H
#define EGLCTX_TOOLS_SELF_TEST_GL_H

#include "base/khronos.h"
#include "eglctx.h"

#define GL_TRIANGLES 0x0004
#define GL_NEVER 0x0200
#define GL_CULL_FACE 0x0B44
#define GL_DEPTH_TEST 0x0B71
#define GL_STENCIL_TEST 0x0B90
#define GL_DITHER 0x0BD0
#define GL_LIGHTING 0x0B50
#define GL_TEXTURE_2D 0x0DE1
#define GL_SAMPLE_COVERAGE 0x80A0
#define GL_DEBUG_SOURCE_APPLICATION 0x824A
#define GL_DEBUG_TYPE_ERROR 0x824C
#define GL_ARRAY_BUFFER 0x8892
#define GL_STATIC_DRAW 0x88E4
#define GL_FRAGMENT_SHADER 0x8B30
#define GL_VERTEX_SHADER 0x8B31
#define GL_LINK_STATUS 0x8B82
#define GL_COLOR_ATTACHMENT0 0x8CE0
#define GL_FRAMEBUFFER_SRGB 0x8DB9
#define GL_DEBUG_LOGGED_MESSAGES 0x9145
#define GL_DEBUG_SEVERITY_HIGH 0x9146

/* clang-format off */
#define SELF_TEST_GL(F) \
    F(void, AttachShader, (GLuint, GLuint)) \
    F(void, BindAttribLocation, (GLuint, GLuint, const char *)) \
    F(void, BindBuffer, (GLenum, GLuint)) \
    F(void, BindFramebuffer, (GLenum, GLuint)) \
    F(void, BindTexture, (GLenum, GLuint)) \
    F(void, BindVertexArray, (GLuint)) \
    F(void, BufferData, (GLenum, intptr_t, const void *, GLenum)) \
    F(void, Clear, (GLbitfield)) \
    F(void, ClearColor, (float, float, float, float)) \
    F(void, CompileShader, (GLuint)) \
    F(GLuint, CreateProgram, (void)) \
    F(GLuint, CreateShader, (GLenum)) \
    F(void, DebugMessageInsert, (GLenum, GLenum, GLuint, GLenum, GLsizei, const char *)) \
    F(void, DebugMessageInsertKHR, (GLenum, GLenum, GLuint, GLenum, GLsizei, const char *)) \
    F(void, DepthFunc, (GLenum)) \
    F(void, Disable, (GLenum)) \
    F(void, DrawArrays, (GLenum, GLint, GLsizei)) \
    F(void, Enable, (GLenum)) \
    F(void, EnableVertexAttribArray, (GLuint)) \
    F(void, Finish, (void)) \
    F(void, FramebufferTexture2D, (GLenum, GLenum, GLenum, GLuint, GLint)) \
    F(void, GenBuffers, (GLsizei, GLuint *)) \
    F(void, GenFramebuffers, (GLsizei, GLuint *)) \
    F(void, GenTextures, (GLsizei, GLuint *)) \
    F(void, GenVertexArrays, (GLsizei, GLuint *)) \
    F(GLenum, GetError, (void)) \
    F(void, GetIntegerv, (GLenum, GLint *)) \
    F(void, GetProgramiv, (GLuint, GLenum, GLint *)) \
    F(void, LineWidth, (float)) \
    F(void, LinkProgram, (GLuint)) \
    F(void, LoseContextCHROMIUM, (GLenum, GLenum)) \
    F(void, ReadPixels, (GLint, GLint, GLsizei, GLsizei, GLenum, GLenum, void *)) \
    F(void, SampleCoverage, (float, GLboolean)) \
    F(void, ShaderSource, (GLuint, GLsizei, const char *const *, const GLint *)) \
    F(void, StencilFunc, (GLenum, GLint, GLuint)) \
    F(void, TexImage2D, (GLenum, GLint, GLint, GLsizei, GLsizei, GLint, GLenum, GLenum, const void *)) \
    F(void, UseProgram, (GLuint)) \
    F(void, VertexAttribPointer, (GLuint, GLint, GLenum, GLboolean, GLsizei, const void *)) \
    F(void, Viewport, (GLint, GLint, GLsizei, GLsizei))
/* clang-format on */

#define SELF_TEST_GL_TYPE(type, name, parameters) typedef type EGLCTX_CALL gl_##name parameters;
SELF_TEST_GL(SELF_TEST_GL_TYPE)

/* A function of the current context, as in GL(Clear)(GL_COLOR_BUFFER_BIT). */
#define GL(name) ((gl_##name *)eglctx_get_proc_address("gl" #name))

#endif
