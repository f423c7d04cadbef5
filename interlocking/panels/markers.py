"""The controls of a relay panel that can take a marker: those that can take a collar."""

from interlocking.panels.panel import Panel
from interlocking.rules.markers import allow_marker, allow_markers_on_keys
from interlocking.rules.rack import Rack


def allow_markers(rack: Rack, panel: Panel) -> None:
    allow_markers_on_keys(rack)
    for name in rack.worked_signals:
        allow_marker(rack, "signal", name, panel.signal_actions(rack, name).values())
    for end in dict.fromkeys(route.end for route in rack.table.routes):
        if (button := panel.end_button(end)) is not None:
            allow_marker(rack, "end", end, [button])
