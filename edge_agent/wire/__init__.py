"""Chips, and the waveforms that they read. No I/O."""
