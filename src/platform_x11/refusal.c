#include "platform_x11/refusal.h"

#include <errno.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/error.h"
#include "base/text.h"
#include "platform_x11/libxcb.h"

#define X11_FIRST_PORT 6000

enum x11_presence { X11_SERVER_ABSENT, X11_SERVER_LISTENS, X11_SERVER_UNKNOWN };

/* Only to addresses that Xlib has just tried, and that answer at once. */
static bool accepts_connection(const struct sockaddr *address, size_t size) {
    int probe = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (probe < 0)
        return false;
    bool is_accepted = connect(probe, address, (socklen_t)size) == 0 || errno == EACCES;
    close(probe);
    return is_accepted;
}

static bool local_server_listens(int number) {
    char path[40] = "";
    eglctx__append(path, sizeof path, "/tmp/.X11-unix/X%d", number);
    struct sockaddr_un file = {.sun_family = AF_UNIX};
    struct sockaddr_un abstract = {.sun_family = AF_UNIX};
    memcpy(file.sun_path, path, strlen(path) + 1);
    memcpy(abstract.sun_path + 1, path, strlen(path) + 1);
    size_t abstract_size = offsetof(struct sockaddr_un, sun_path) + 1 + strlen(path);
    return accepts_connection((struct sockaddr *)&abstract, abstract_size) ||
           accepts_connection((struct sockaddr *)&file, sizeof file);
}

/* As under ssh -X. */
static bool loopback_server_listens(int number) {
    struct sockaddr_in address = {.sin_family = AF_INET};
    address.sin_port = htons((uint16_t)(X11_FIRST_PORT + number));
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    return accepts_connection((struct sockaddr *)&address, sizeof address);
}

static enum x11_presence find_x11_server(const char *host, int number) {
    if (*host == '\0' || strcmp(host, "unix") == 0)
        return local_server_listens(number) ? X11_SERVER_LISTENS : X11_SERVER_ABSENT;
    if (strcmp(host, "localhost") == 0 || strcmp(host, "127.0.0.1") == 0)
        return loopback_server_listens(number) ? X11_SERVER_LISTENS : X11_SERVER_ABSENT;
    return X11_SERVER_UNKNOWN; /* asking another machine could take minutes */
}

static eglctx_result fail_x11_connection(const char *name, enum x11_presence presence, int screen) {
    if (presence == X11_SERVER_ABSENT)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "cannot connect to DISPLAY=%s (no X server listens there)", name);
    const char *cookies = getenv("XAUTHORITY");
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                        "cannot connect to DISPLAY=%s (the X server %s us%s); for authorisation, "
                        "XAUTHORITY must name a readable file with its cookie, and is %s",
                        name, presence == X11_SERVER_LISTENS ? "refused" : "is absent, or refused",
                        screen > 0 ? ", or has no such screen" : "", cookies ? cookies : "not set");
}

eglctx_result eglctx__x11_fail_to_connect(void) {
    const char *name = getenv("DISPLAY");
    if (!name || !*name)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "DISPLAY is not set");
    char *host = NULL;
    int number = 0;
    int screen = 0;
    if (!XCB.parse_display(name, &host, &number, &screen))
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "cannot connect to DISPLAY=%s (a display is named like :0)", name);
    enum x11_presence presence = find_x11_server(host, number);
    free(host);
    return fail_x11_connection(name, presence, screen);
}
