"""A GTK window of one colour. Dragging it offers the URIs that are its arguments."""

import sys
import time

import gi  # type: ignore

gi.require_versions({"Gdk": "3.0", "Gtk": "3.0"})
from gi.repository import Gdk, GLib, Gtk  # type: ignore # noqa: E402


def give(_widget: object, _drag: object, data: Gtk.SelectionData, _info: int, _time: int) -> None:
    if sys.argv[1] == "stall":
        time.sleep(4)
    data.set_uris(sys.argv[1:])


style = Gtk.CssProvider()
style.load_from_data(b"window { background: #2030c0 }")
window = Gtk.Window(decorated=False, resizable=False)
window.get_style_context().add_provider(style, Gtk.STYLE_PROVIDER_PRIORITY_USER)
window.set_size_request(100, 60)
targets = [Gtk.TargetEntry.new(name, 0, 0) for name in ("a/1", "a/2", "a/3", "text/uri-list")]
window.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, targets, Gdk.DragAction.COPY)
window.connect("drag-data-get", give)
window.connect("drag-end", Gtk.main_quit)
window.show_all()
GLib.timeout_add_seconds(60, Gtk.main_quit)
Gtk.main()
