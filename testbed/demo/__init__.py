"""The demo: a broker, an agent with simulated strips, and Home Assistant."""
