"""The running agent: one thread that owns the lights, and one for each strip."""
