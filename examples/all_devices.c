/* Renders on every usable device at once, with a thread for each. */
#include <eglctx.h>
#include <stdio.h>

#include "gl.h"
#include "thread.h"

enum { MAX_DEVICES = 64 };

struct job {
    struct thread *thread;
    const eglctx_device *device;
    bool worked;
};

static void render(void *argument) {
    struct job *job = argument;
    char index[12];
    (void)snprintf(index, sizeof index, "%d", job->device->index);
    eglctx_context *context;
    eglctx_desc desc = {.device = index,
                        .surface = {.kind = EGLCTX_SURFACE_OFFSCREEN, .width = 64, .height = 64}};
    if (eglctx_create(&desc, &context) != EGLCTX_OK) {
        printf("device %s: %s\n", index, eglctx_error_message());
        return;
    }
    struct gl gl = gl_load();
    unsigned char pixel[4];
    gl.ClearColor((float)job->device->index / 255, 1, 0, 1);
    gl.Clear(GL_COLOR_BUFFER_BIT);
    gl.ReadPixels(32, 32, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    job->worked = pixel[0] == job->device->index && pixel[1] == 255;
    printf("device %s: drew %d,%d,%d on %s\n", index, pixel[0], pixel[1], pixel[2],
           job->device->name);
    eglctx_destroy(context);
}

int main(void) {
    const eglctx_device *devices;
    if (eglctx_list_devices(NULL, &devices) != EGLCTX_OK) {
        (void)fprintf(stderr, "%s\n", eglctx_error_message());
        return 1;
    }
    struct job jobs[MAX_DEVICES] = {0};
    int count = 0, worked = 0;
    for (const eglctx_device *device = devices; device && count < MAX_DEVICES;
         device = device->next) {
        if (*device->problem) {
            printf("device %d: %s\n", device->index, device->problem);
            continue;
        }
        struct job *job = &jobs[count++];
        job->device = device;
        job->thread = thread_start(render, job);
    }
    for (int i = 0; i < count; i++) {
        thread_join(jobs[i].thread);
        worked += jobs[i].worked;
    }
    eglctx_free_devices(devices);
    printf("%d of %d usable devices drew\n", worked, count);
    return !count || worked != count;
}
