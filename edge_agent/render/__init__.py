"""State and time in, frames out. No I/O."""
