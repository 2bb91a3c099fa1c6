#ifndef EGLCTX_BASE_PCI_H
#define EGLCTX_BASE_PCI_H

#include <stdbool.h>
#include <stddef.h>

/* Rewrites a PCI address from lspci or nvidia-smi as sysfs spells it: "0000:3b:00.0". */
bool eglctx__parse_pci(const char *text, char *address, size_t size);

#endif
