"""Each module here is one driver, with its settings, checks and emulation.

A module is named as its driver is in an IO map, with _ for -, and offers its `DeviceKind` as `KIND`. Nothing else
registers it. A module whose name begins with _ is shared by a family of drivers.
"""
