#!/usr/bin/env python3
"""Draws a picture with PyOpenGL and no display, on a context from eglctx through ctypes.

Usage: picture.py [FILE.png [LIBRARY]], where LIBRARY is the shared library, libeglctx.so.1.
"""

import ctypes
import os
import struct
import sys
import zlib
from ctypes import c_bool, c_char_p, c_int, c_size_t, c_uint32, c_uint64, c_void_p

os.environ["PYOPENGL_PLATFORM"] = "egl"  # or it would look for a GLX context

from OpenGL import GL  # type: ignore

SIZE = 256
EGLCTX_GL_COMPAT = 2
EGLCTX_SURFACE_OFFSCREEN = 1


class Version(ctypes.Structure):
    _fields_ = [("api", c_int), ("major", c_int), ("minor", c_int)]


class SurfaceDesc(ctypes.Structure):
    _fields_ = [
        ("kind", c_int),
        ("width", c_int),
        ("height", c_int),
        ("title", c_char_p),
        ("native_window", c_size_t),
        ("app_id", c_char_p),
        ("resizable", c_bool),
        ("fullscreen", c_bool),
        ("hidden", c_bool),
        ("output", c_char_p),
        ("refresh_hz", c_int),
        ("native_format", c_uint32),
        ("egl_attribs", c_void_p),
        ("reserved", c_uint64 * 8),
    ]


class Desc(ctypes.Structure):
    """eglctx_desc never changes size, so this stays right for later releases."""

    _fields_ = [
        ("versions", Version * 16),
        ("require", c_uint32),
        ("prefer", c_uint32),
        ("format", c_int * 4),
        ("surface", SurfaceDesc),
        ("platform", c_int),
        ("device", c_char_p),
        ("egl_libraries", c_char_p * 4),
        ("native_display", c_void_p),
        ("share", c_void_p),
        ("egl_display_attribs", c_void_p),
        ("egl_context_attribs", c_void_p),
        ("log", c_void_p),
        ("log_user", c_void_p),
        ("keep_current", c_bool),
        ("reserved", c_uint64 * 15),
    ]


def create_context(eglctx: ctypes.CDLL) -> c_void_p:
    desc = Desc()
    desc.versions[0] = Version(EGLCTX_GL_COMPAT, 2, 1)
    desc.surface = SurfaceDesc(EGLCTX_SURFACE_OFFSCREEN, SIZE, SIZE)
    context = c_void_p()
    if eglctx.eglctx_create(ctypes.byref(desc), ctypes.byref(context)) != 0:
        eglctx.eglctx_error_message.restype = c_char_p
        sys.exit(eglctx.eglctx_error_message().decode(errors="replace"))
    return context


def draw_triangle() -> bytes:
    GL.glClearColor(0.2, 0.4, 0.6, 1)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    GL.glBegin(GL.GL_TRIANGLES)
    for color, corner in [((1, 0, 0), (0, 0.8)), ((0, 1, 0), (-0.8, -0.8)), ((0, 0, 1), (0.8, -0.8))]:
        GL.glColor3f(*color)
        GL.glVertex2f(*corner)
    GL.glEnd()
    return bytes(GL.glReadPixels(0, 0, SIZE, SIZE, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE))


def png_chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def save_png(path: str, pixels: bytes) -> None:
    stride = 4 * SIZE
    rows = [b"\0" + pixels[y * stride : (y + 1) * stride] for y in reversed(range(SIZE))]
    with open(path, "wb") as file:
        file.write(b"\x89PNG\r\n\x1a\n")
        file.write(png_chunk(b"IHDR", struct.pack(">IIBBBBB", SIZE, SIZE, 8, 6, 0, 0, 0)))
        file.write(png_chunk(b"IDAT", zlib.compress(b"".join(rows))))
        file.write(png_chunk(b"IEND", b""))


def main() -> None:
    path = sys.argv[1] if len(sys.argv) > 1 else "picture.png"
    eglctx = ctypes.CDLL(sys.argv[2] if len(sys.argv) > 2 else "libeglctx.so.1")
    context = create_context(eglctx)
    save_png(path, draw_triangle())
    print(f"saved {path}, with {GL.glGetString(GL.GL_VERSION).decode()}")
    eglctx.eglctx_destroy(context)


if __name__ == "__main__":
    main()
