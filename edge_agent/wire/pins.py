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

# GPIO number to position on the 40-pin header.
HEADER_PINS = {2: 3, 6: 31, 10: 19, 12: 32, 13: 33, 14: 8, 18: 12, 19: 35, 20: 38, 21: 40}
