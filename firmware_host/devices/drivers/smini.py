"""Drives the SMINI, a C/MRI node with 24 inputs and 48 outputs."""

from firmware_host.devices.drivers._cmri import CmriSettings, cmri_kind


class SminiSettings(CmriSettings):
    def sizes(self) -> tuple[int, int]:
        return 3, 6

    def initialisation(self) -> list[int]:
        return [ord("M"), 0, 0, 0]


KIND = cmri_kind("smini", SminiSettings, rank=8)
