"""A GTK window of one colour. Dragging it offers the URIs that are its arguments.

It makes the files "drag-began" and "drag-accepted" in the working folder, for a test to wait for.
"""

import sys
import time
from pathlib import Path

import gi  # type: ignore

gi.require_versions({"Gdk": "3.0", "Gtk": "3.0"})
from gi.repository import Gdk, GLib, Gtk  # type: ignore # noqa: E402


def give(_widget: object, _drag: object, data: Gtk.SelectionData, _info: int, _time: int) -> None:
    if sys.argv[1] == "stall":
        time.sleep(4)
        GLib.timeout_add(100, Gtk.main_quit)  # KWin 5 never ends a drag that the target gave up
    data.set_uris(sys.argv[1:])


def watch(drag: Gdk.DragContext) -> bool:
    if not drag.get_selected_action():
        return True
    Path("drag-accepted").touch()
    return False


def begin(_widget: object, drag: Gdk.DragContext) -> None:
    Path("drag-began").touch()
    GLib.timeout_add(20, watch, drag)


style = Gtk.CssProvider()
style.load_from_data(b"window { background: #2030c0 }")
window = Gtk.Window(decorated=False, resizable=False)
window.get_style_context().add_provider(style, Gtk.STYLE_PROVIDER_PRIORITY_USER)
window.set_size_request(100, 60)
targets = [Gtk.TargetEntry.new(name, 0, 0) for name in ("a/1", "a/2", "a/3", "text/uri-list")]
window.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, targets, Gdk.DragAction.COPY)
window.connect("drag-begin", begin)
window.connect("drag-data-get", give)
window.connect("drag-end", Gtk.main_quit)
window.show_all()
GLib.timeout_add_seconds(60, Gtk.main_quit)
Gtk.main()
