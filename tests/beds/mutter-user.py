"""Plays the user of a headless mutter, through its remote desktop interface.

Usage: mutter-user.py ORDERS DONE

Both are FIFOs. Each line of ORDERS holds commands as xdotool has them, with keys as X11 key codes.
A line is written to DONE when they have been carried out.
"""

import sys
import time

from gi.repository import Gio, GLib  # type: ignore

SERVICE = "org.gnome.Mutter.RemoteDesktop"
BUTTONS = {1: 0x110, 2: 0x112, 3: 0x111}
XKB_OFFSET = 8
FAR = 5000


class User:
    def __init__(self) -> None:
        self.bus = Gio.bus_get_sync(Gio.BusType.SESSION)
        loop = GLib.MainLoop()
        Gio.bus_watch_name_on_connection(self.bus, SERVICE, 0, lambda *_: loop.quit(), None)
        loop.run()
        manager = "/org/gnome/Mutter/RemoteDesktop"
        reply = self.bus.call_sync(SERVICE, manager, SERVICE, "CreateSession", None, None, 0, -1)
        self.session = reply.unpack()[0]
        self.send("Start", "")

    def send(self, method: str, types: str, *values: object) -> None:
        arguments = GLib.Variant(f"({types})", values)
        interface = SERVICE + ".Session"
        self.bus.call_sync(SERVICE, self.session, interface, method, arguments, None, 0, -1)

    def move(self, dx: float, dy: float) -> None:
        self.send("NotifyPointerMotionRelative", "dd", dx, dy)

    def carry_out(self, words: list[str]) -> None:
        words = [word for word in words if word != "--"]
        while words:
            verb = words.pop(0)
            number = float(words.pop(0))
            if verb == "sleep":
                time.sleep(number)
            elif verb == "mousemove":
                self.move(-FAR, -FAR)
                self.move(number, float(words.pop(0)))
            elif verb == "mousemove_relative":
                self.move(number, float(words.pop(0)))
            elif verb in ("key", "keydown", "keyup"):
                for down in presses(verb):
                    self.send("NotifyKeyboardKeycode", "ub", int(number) - XKB_OFFSET, down)
            elif verb in ("click", "mousedown", "mouseup"):
                for down in presses(verb):
                    self.send("NotifyPointerButton", "ib", BUTTONS[int(number)], down)
            else:
                raise ValueError(f"there is no command {verb}")


def presses(verb: str) -> list[bool]:
    if verb.endswith("down"):
        return [True]
    if verb.endswith("up"):
        return [False]
    return [True, False]


def main() -> None:
    user = User()
    # Also open for writing, so that there is no end of file between two writers.
    with open(sys.argv[1], "rb+", buffering=0) as orders:
        for line in orders:
            user.carry_out(line.decode().split())
            with open(sys.argv[2], "w", encoding="ascii") as done:
                done.write("\n")


main()
