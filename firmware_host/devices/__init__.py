"""Drivers: one short file for each kind of device, and one line for it here."""

from firmware_host.devices.cmri import CPNODE, SMINI, SUSIC
from firmware_host.devices.dccex import DCC_EX
from firmware_host.devices.gpio import GPIO
from firmware_host.devices.mcp230xx import MCP23008, MCP23017
from firmware_host.devices.modbus import MODBUS
from firmware_host.devices.mqtt import MQTT
from firmware_host.devices.pca9685 import PCA9685
from firmware_host.devices.pcf857x import PCF8574, PCF8575
from firmware_host.devices.tca9548a import TCA9548A

_ON_I2C = (MCP23017, MCP23008, PCF8574, PCF8575, PCA9685, TCA9548A)
KINDS = {kind.name: kind for kind in (GPIO, *_ON_I2C, SMINI, SUSIC, CPNODE, DCC_EX, MODBUS, MQTT)}
