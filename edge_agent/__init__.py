"""The Pixelwire agent: drives LED strips on a Raspberry Pi and publishes them as MQTT lights."""

__version__ = "0.3.0"
