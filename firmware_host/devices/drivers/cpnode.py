"""Drives the cpNode, a C/MRI node whose bytes of input and output are set by its owner."""

from pydantic import Field

from firmware_host.devices.drivers._cmri import SYN, CmriSettings, cmri_kind


class CpNodeSettings(CmriSettings):
    input_bytes: int = Field(default=2, ge=0, le=18)
    output_bytes: int = Field(default=2, ge=0, le=18)

    def sizes(self) -> tuple[int, int]:
        return self.input_bytes, self.output_bytes

    def initialisation(self) -> list[int]:
        return [ord("C"), 0, 0, 0, 0, *self.sizes(), *[SYN] * 6]


KIND = cmri_kind("cpnode", CpNodeSettings, rank=10)
