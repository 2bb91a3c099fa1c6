/* eglctx as a guest of GTK 4: a worker thread draws a texture, and a GtkGLArea shows it.
 * On X11, GTK may choose GLX, with which EGL cannot share; GDK_DEBUG=gl-egl makes it use EGL. */
#include <eglctx.h>
#include <epoxy/gl.h>
#include <gtk/gtk.h>

enum { SIZE = 256, SQUARE = 32 };

static struct {
    GtkGLArea *area;
    GMainLoop *loop;
    eglctx_context *context; /* the worker's */
    GLuint texture;          /* 0 until the worker has finished it */
    int status;
} app;

static gboolean quit_with_error(gpointer message) {
    g_printerr("%s\n", (char *)message);
    g_free(message);
    app.status = 1;
    g_main_loop_quit(app.loop);
    return G_SOURCE_REMOVE;
}

/* From either thread: the message belongs to the one that failed. */
static void report_error(void) {
    g_idle_add(quit_with_error, g_strdup(eglctx_error_message()));
}

static gboolean take_texture(gpointer texture) {
    app.texture = GPOINTER_TO_UINT(texture);
    gtk_gl_area_queue_render(app.area);
    return G_SOURCE_REMOVE;
}

static GLuint draw_chessboard(void) {
    GLuint texture;
    GLuint framebuffer;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glClearColor(0.2F, 0.4F, 0.6F, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
    glClearColor(1, 0.8F, 0.2F, 1);
    for (int y = 0; y < SIZE; y += SQUARE) {
        for (int x = y % (2 * SQUARE); x < SIZE; x += 2 * SQUARE) {
            glScissor(x, y, SQUARE, SQUARE);
            glClear(GL_COLOR_BUFFER_BIT);
        }
    }
    glFinish(); /* another context may use only what has completed */
    return texture;
}

static gpointer run_worker(gpointer unused) {
    if (eglctx_make_current(app.context, NULL) != EGLCTX_OK) {
        report_error();
        return unused;
    }
    GLuint texture = draw_chessboard();
    eglctx_destroy(app.context); /* the texture lives on with GTK's context */
    g_idle_add(take_texture, GUINT_TO_POINTER(texture));
    return unused;
}

static void start_worker(GtkGLArea *area) {
    gtk_gl_area_make_current(area);
    eglctx_context *host = NULL;
    eglctx_result result = eglctx_adopt_current(NULL, &host);
    /* GTK remembers which context it bound, and would not notice that we had replaced it. */
    if (result == EGLCTX_OK)
        result = eglctx_create(&(eglctx_desc){.share = host, .keep_current = true}, &app.context);
    if (result == EGLCTX_OK)
        g_thread_unref(g_thread_new("worker", run_worker, NULL));
    else
        report_error();
    eglctx_destroy(host);
}

static gboolean show_texture(GtkGLArea *area) {
    glClearColor(0, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    if (!app.texture)
        return TRUE;
    int scale = gtk_widget_get_scale_factor(GTK_WIDGET(area));
    int width = scale * gtk_widget_get_width(GTK_WIDGET(area));
    int height = scale * gtk_widget_get_height(GTK_WIDGET(area));
    GLuint source; /* framebuffers are not shared, so the texture needs one here too */
    glGenFramebuffers(1, &source);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
    glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, app.texture,
                           0);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glDeleteFramebuffers(1, &source);
    return TRUE;
}

int main(void) {
    gtk_init();
    app.loop = g_main_loop_new(NULL, FALSE);
    app.area = GTK_GL_AREA(gtk_gl_area_new());
    gtk_widget_set_size_request(GTK_WIDGET(app.area), SIZE, SIZE);
    g_signal_connect(app.area, "realize", G_CALLBACK(start_worker), NULL);
    g_signal_connect(app.area, "render", G_CALLBACK(show_texture), NULL);

    GtkWindow *window = GTK_WINDOW(gtk_window_new());
    gtk_window_set_title(window, "eglctx in GTK");
    gtk_window_set_child(window, GTK_WIDGET(app.area));
    g_signal_connect_swapped(window, "destroy", G_CALLBACK(g_main_loop_quit), app.loop);
    gtk_window_present(window);
    g_main_loop_run(app.loop);
    return app.status;
}
