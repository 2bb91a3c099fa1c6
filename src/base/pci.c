#include "base/pci.h"

#include "base/text.h"

bool eglctx__parse_pci(const char *text, char *address, size_t size) {
    int domain = 0;
    int bus = eglctx__read_number(&text, 16);
    if (*text != ':')
        return false;
    text++;
    int slot = eglctx__read_number(&text, 16);
    if (*text == ':') { /* three numbers: the first was the domain */
        text++;
        domain = bus;
        bus = slot;
        slot = eglctx__read_number(&text, 16);
    }
    if (domain < 0 || bus < 0 || bus > 0xff || slot < 0 || slot > 0x1f || *text != '.')
        return false;
    text++;
    int function = eglctx__read_number(&text, 8);
    if (function < 0 || function > 7 || *text != '\0')
        return false;
    address[0] = '\0';
    eglctx__append(address, size, "%04x:%02x:%02x.%d", (unsigned)domain, (unsigned)bus,
                   (unsigned)slot, function);
    return true;
}
