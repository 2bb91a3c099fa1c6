#include "gl.h"

struct gl gl_load(void) {
#define GL_LOAD(type, name, parameters)                                                            \
    (type(EGLCTX_CALL *) parameters) eglctx_get_proc_address("gl" #name),
    return (struct gl){GL_FUNCTIONS(GL_LOAD)};
}

static const char *preamble(eglctx_api api, unsigned stage) {
    bool vertex = stage == GL_VERTEX_SHADER;
    if (api == EGLCTX_GLES)
        return "#version 100\nprecision highp float;\n#define COLOR gl_FragColor\n";
    if (api == EGLCTX_GL_COMPAT)
        return "#version 120\n#define COLOR gl_FragColor\n";
    return vertex ? "#version 150\n#define attribute in\n#define varying out\n"
                  : "#version 150\n#define varying in\nout vec4 COLOR;\n";
}

unsigned gl_setup(const eglctx_context *context, const char *vertex, const char *fragment,
                  const float *positions, int count) {
    struct gl gl = gl_load();
    eglctx_api api = eglctx_get_info(context)->version.api;
    unsigned program = gl.CreateProgram(), array, buffer;
    for (unsigned stage = GL_FRAGMENT_SHADER; stage <= GL_VERTEX_SHADER; stage++) {
        const char *sources[] = {preamble(api, stage),
                                 stage == GL_VERTEX_SHADER ? vertex : fragment};
        unsigned shader = gl.CreateShader(stage);
        gl.ShaderSource(shader, 2, sources, NULL);
        gl.CompileShader(shader);
        gl.AttachShader(program, shader);
    }
    int linked = 0;
    gl.BindAttribLocation(program, 0, "position");
    gl.LinkProgram(program);
    gl.GetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked)
        return 0;
    gl.UseProgram(program);
    if (api == EGLCTX_GL_CORE) {
        gl.GenVertexArrays(1, &array);
        gl.BindVertexArray(array);
    }
    gl.GenBuffers(1, &buffer);
    gl.BindBuffer(GL_ARRAY_BUFFER, buffer);
    gl.BufferData(GL_ARRAY_BUFFER, (ptrdiff_t)(2 * sizeof(float)) * count, positions,
                  GL_STATIC_DRAW);
    gl.VertexAttribPointer(0, 2, GL_FLOAT, 0, 0, NULL);
    gl.EnableVertexAttribArray(0);
    return program;
}
