"""The `pixelwire.*` actions, their fields, and the lights that they may reach."""
