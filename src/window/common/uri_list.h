/* text/uri-list, in which X11 and Wayland programs hand over dropped files. */
#ifndef EGLCTX_WINDOW_COMMON_URI_LIST_H
#define EGLCTX_WINDOW_COMMON_URI_LIST_H

/* Turns a list into the paths of its file URIs, in place. Each path ends with a NUL, and one more
 * follows the last, so `list` needs room for a byte past its own NUL. They may be bad UTF-8. */
void eglctx__paths_from_uri_list(char *list);

#endif
