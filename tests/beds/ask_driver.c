/* Prints what the bed's driver has, as assignments for a shell script. */
#include "driver.h"

int main(void) {
    int core = driver.highest[EGLCTX_GL_CORE];
    int gles = driver.highest[EGLCTX_GLES];
    printf("highest_core=%d.%d highest_gles=%d.%d has_srgb_pbuffers=%d has_wayland=%d\n", core / 10,
           core % 10, gles / 10, gles % 10, driver.has_srgb_pbuffers, driver.has_wayland);
    printf("device='%s' is_hardware=%d\n", driver.device, driver.is_hardware);
    return 0;
}
