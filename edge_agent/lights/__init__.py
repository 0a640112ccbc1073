"""What the user asked for. Pure functions on frozen state: no I/O and no pixels."""
