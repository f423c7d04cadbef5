"""Drives the MCP23008 (Microchip DS21919), which is an MCP23017 with one port."""

from __future__ import annotations

from dataclasses import replace

from firmware_host.devices.drivers import mcp23017

PINS = tuple(f"GP{bit}" for bit in range(8))
_IOCON, _REGISTERS, _SEQOP = 5, 11, 0x20


class EmulatedMcp23008(mcp23017.EmulatedMcp23017):
    """Emulates port A alone, with its registers in a row."""

    def _next_register(self) -> tuple[int, int]:
        pointer = self._pointer
        self._pointer = pointer if self.words[_IOCON] & _SEQOP else (pointer + 1) % _REGISTERS
        return pointer, 0


KIND = replace(
    mcp23017.KIND,
    name="mcp23008",
    emulation=lambda device: EmulatedMcp23008(),
    rank=3,
    pins=PINS,
    refused_inputs=lambda settings: mcp23017.refused_inputs(settings, len(PINS)),
)
