import itertools

import numpy as np

from edge_agent.wire.chips import CHIPS
from edge_agent.wire.decoder import Chain
from edge_agent.wire.encoder import Encoder
from edge_agent.wire.waveform import Waveform

CHIP = CHIPS["zrgb-2020c"]  # resets after 80 us
WAVEFORM = Waveform(request_hz=3_333_334, clock_hz=1e9 / 300, slots=4, zero_high=1, one_high=3)
ON, OFF, RESET = b"\xee" * 4, b"\x88" * 4, bytes(34)


def test_red_goes_second_and_the_high_bit_first():
    transfer = Encoder(CHIP, WAVEFORM, 1, "GRB").encode(np.array([[255, 0, 0x80]], np.uint8))
    assert bytes(transfer).strip(b"\0") == OFF + ON + b"\xe8\x88\x88\x88"


def test_every_byte_survives_in_every_order():
    frame = np.arange(256, dtype=np.uint8).reshape(64, 4)
    chip = CHIPS["sk6812-rgbw"]
    for order in itertools.permutations(range(4)):
        encoder = Encoder(chip, WAVEFORM, 64, "".join("RGBW"[column] for column in order))
        chain = Chain(chip, 64)
        chain.receive(encoder.encode(frame), 300)
        assert chain.latched == bytes(4 * pixel + column for pixel in range(64) for column in order)


def test_chips_change_only_at_a_reset():
    chain = Chain(CHIP, 2)
    chain.receive(ON * 3 + RESET[:30], 300)
    chain.receive(OFF + ON + OFF, 300)
    assert chain.latched == bytes(6)
    chain.receive(RESET, 300)
    assert chain.latched.hex() == "ffffff00ff00"


def test_a_pause_in_a_frame_starts_again_from_the_first_chip():
    chain = Chain(CHIP, 2)
    chain.receive(ON * 3 + RESET + OFF + ON + OFF + RESET, 300)
    assert chain.latched.hex() == "00ff00000000"


def test_surplus_bits_leave_the_chain_and_a_chip_with_too_few_keeps_its_colour():
    chain = Chain(CHIP, 2)
    chain.receive(ON * 9 + RESET + OFF * 5 + RESET, 300)
    assert chain.latched.hex() == "000000ffffff"


def test_a_slowed_clock_turns_black_into_white():
    chain = Chain(CHIP, 1)
    chain.receive(OFF * 3 + RESET, 300 * 2.5)
    assert chain.latched.hex() == "ffffff"
