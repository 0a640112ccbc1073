"""Which peripheral drives each header pin that can carry a waveform, on any board that has it."""

PWM_CHANNELS = {12: 0, 18: 0, 13: 1, 19: 1}
PCM_GPIO = 21

# For each MOSI pin, the other pins that its bus takes: chip select, MISO and clock.
SPI_COMPANIONS = {
    10: (8, 9, 11),
    2: (0, 1, 3),
    6: (4, 5, 7),
    14: (12, 13, 15),
    20: (18, 19, 21),
}

# GPIO number to position on the 40-pin header: all, and those with SPI, PWM or PCM.
HEADER_GPIOS = {
    0: 27, 1: 28, 2: 3, 3: 5, 4: 7, 5: 29, 6: 31, 7: 26, 8: 24, 9: 21, 10: 19, 11: 23, 12: 32,
    13: 33, 14: 8, 15: 10, 16: 36, 17: 11, 18: 12, 19: 35, 20: 38, 21: 40, 22: 15, 23: 16, 24: 18,
    25: 22, 26: 37, 27: 13,
}  # fmt: skip
HEADER_PINS = {
    gpio: HEADER_GPIOS[gpio] for gpio in sorted([*SPI_COMPANIONS, *PWM_CHANNELS, PCM_GPIO])
}


def describe(gpio: int) -> str:
    return f"GPIO {gpio} (header pin {HEADER_GPIOS[gpio]})"
