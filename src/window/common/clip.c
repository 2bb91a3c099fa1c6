#include "window/common/clip.h"

#include "base/alloc.h"
#include "base/os.h"
#include "base/utf8.h"

static struct eglctx__clip *all_clips;
static eglctx__mutex clips_lock;

struct eglctx__clip *eglctx__clip_create(const char *text) {
    size_t size = eglctx__utf8_mended_size(text);
    struct eglctx__clip *clip = eglctx__alloc(sizeof *clip + size + 1);
    if (!clip)
        return NULL;
    clip->users = 1;
    clip->size = size;
    eglctx__utf8_copy(clip->text, size + 1, text);
    eglctx__os_lock(&clips_lock);
    clip->next = all_clips;
    all_clips = clip;
    eglctx__os_unlock(&clips_lock);
    return clip;
}

struct eglctx__clip *eglctx__clip_hold(struct eglctx__clip *clip) {
    eglctx__os_lock(&clips_lock);
    clip->users++;
    eglctx__os_unlock(&clips_lock);
    return clip;
}

void eglctx__clip_release(struct eglctx__clip *clip) {
    if (!clip)
        return;
    eglctx__os_lock(&clips_lock);
    clip->users--;
    bool is_unused = clip->users == 0;
    if (is_unused) {
        struct eglctx__clip **at = &all_clips;
        while (*at != clip)
            at = &(*at)->next;
        *at = clip->next;
    }
    eglctx__os_unlock(&clips_lock);
    if (is_unused)
        eglctx__free(clip);
}

void eglctx__clip_publish(struct eglctx__clip *clip, uint64_t token) {
    eglctx__os_lock(&clips_lock);
    clip->token = token;
    eglctx__os_unlock(&clips_lock);
}

struct eglctx__clip *eglctx__clip_find(uint64_t token) {
    eglctx__os_lock(&clips_lock);
    struct eglctx__clip *clip = token ? all_clips : NULL;
    while (clip && clip->token != token)
        clip = clip->next;
    if (clip)
        clip->users++;
    eglctx__os_unlock(&clips_lock);
    return clip;
}
