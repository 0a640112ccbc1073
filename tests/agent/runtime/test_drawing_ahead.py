"""A strip's real threads, on a wire and a clock that move only when the test says."""

import queue
import threading
import time
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from edge_agent.model.current import current_ma
from edge_agent.outputs.gate import Gate
from edge_agent.outputs.plan import Output, plan
from edge_agent.render.effects import effect
from edge_agent.render.effects.heard import SILENCE
from edge_agent.render.supply import Supply
from edge_agent.runtime import ahead, driver, pace
from edge_agent.runtime.pipeline import Pipeline
from testbed.core.rig import BUILT_IN, Rig, config_of

FRAME_S = 0.03
RED = [255, 0, 0]


class Desk(Output):
    """A driven strip, and its output. The effects note the times that they are drawn for."""

    frame_s = FRAME_S

    def __init__(self, clock, strip, supply=None, left_lit=None):
        self.clock, self.strip, self.supply = clock, strip, supply
        self.drawn, self.draw_s = [], 0
        self.sending, self._started, self._finish = None, queue.Queue(), threading.Semaphore(0)
        effects = {
            name: effect(name, listens=name == "Beat")(lambda canvas: self._draw)
            for name in ("Glow", "Beat")
        }
        self.library = replace(BUILT_IN, effects=effects, hear=lambda now: SILENCE)
        self.rig = Rig(strip, library=self.library, supply=supply)
        self.driver = driver.Driver(
            self.pipeline(strip),
            self,
            self.rig.state,
            supply=supply,
            on_health=pytest.fail,
            gate=Gate(),
            left_lit=left_lit and self.pipeline(left_lit),
        )
        self.driver.start()
        self.sending = self._started.get(timeout=20)

    def pipeline(self, strip):
        renderer = Rig(strip, library=self.library, supply=self.supply).renderer
        planned = replace(plan(strip, [strip], None), frame_s=FRAME_S)
        return Pipeline(strip=strip, plan=planned, renderer=renderer, open=lambda: self)

    def _draw(self, seconds, knobs):
        self.drawn.append(seconds)
        self.clock.now += self.draw_s
        return np.ones((self.strip.pixels, 3), np.float32)

    def encode(self, frame):
        return SimpleNamespace(pixels=frame, seconds=self.drawn[-1] if self.drawn else None)

    def send(self, encoded, *, followed=False):
        encoded.followed, encoded.ends_at = followed, self.clock.now + FRAME_S
        self._started.put(encoded)
        self._finish.acquire()

    def close(self):
        pass

    def tell(self, action=None, /, **keys):
        self.rig.now = self.clock.now
        if action:
            self.rig.act(action, self.strip.id, **keys)
        else:
            self.rig.set(self.strip.id, **keys)
        self.driver.show(self.rig.state, self.clock.now)

    def step(self, frames=1, *, late_s=0):
        """Ends transfers. Gives the one that is then under way, once the drawing is done."""
        for _ in range(frames):
            self.clock.now = max(self.clock.now, self.sending.ends_at + late_s)
            self._finish.release()
            self.sending = self._started.get(timeout=20)
            give_up_at = time.monotonic() + 20
            while self.driver._ahead._ordered:
                assert time.monotonic() < give_up_at
                time.sleep(0.0005)
        return self.sending

    def play(self, name="Glow", frames=18):
        self.began_at = self.clock.now
        self.tell(state="ON", effect=name)
        self.step(frames)

    @property
    def waiting(self):
        return sum(seconds > self.sending.seconds for seconds in set(self.drawn))

    @property
    def error_s(self):
        """From when the frame on the wire was drawn for, to when it latches."""
        return self.sending.ends_at - self.began_at - self.sending.seconds

    def stop(self):
        self.driver.stop()
        self._finish.release(10)
        self.driver.join()


@pytest.fixture
def start(monkeypatch):
    clock = SimpleNamespace(now=1000.0, monotonic=lambda: clock.now)
    clock.sleep = lambda seconds: setattr(clock, "now", clock.now + seconds)
    for module in (driver, pace):
        monkeypatch.setattr(module, "time", clock)
    monkeypatch.setattr(ahead, "time", SimpleNamespace(monotonic=clock.monotonic, sleep=time.sleep))
    desks = []

    def start(strip=None, supply=None, left_lit=None, **keys):
        strip = strip or config_of({"pixels": 10, "transition": 0, **keys}).strips[0]
        desks.append(Desk(clock, strip, supply, left_lit))
        return desks[-1]

    yield start
    for desk in desks:
        desk.stop()


@pytest.fixture
def desk(start):
    """With several frames drawn ahead."""
    desk = start()
    desk.play()
    assert desk.waiting > 3
    return desk


@pytest.mark.parametrize(("max_fps", "period_s"), [(60, FRAME_S), (20, 0.05)])
def test_32_frames_are_drawn_at_a_waking_each_once_and_for_when_it_latches(
    start, max_fps, period_s
):
    desk = start(max_fps=max_fps)
    desk.play(frames=33)
    waiting, latches = [], []
    for _ in range(32):
        latches.append(desk.step().ends_at)
        waiting.append(desk.waiting)
        assert desk.error_s == pytest.approx(0, abs=1e-6)
        assert desk.sending.followed == (period_s == FRAME_S)
    assert sorted(waiting) == [*range(1, 33)]
    assert np.diff(latches) == pytest.approx(period_s)
    assert len(desk.drawn) == 33 + 32 + desk.waiting


def test_a_slow_effect_is_drawn_one_frame_ahead_and_leaves_no_gap_on_the_wire(start):
    desk = start()
    desk.draw_s = 0.01
    desk.play(frames=5)
    latches = [desk.step().ends_at for _ in range(10)]
    assert np.diff(latches) == pytest.approx(FRAME_S)
    assert (desk.waiting, desk.error_s) == (1, pytest.approx(0, abs=1e-6))


@pytest.mark.parametrize("late_s", [0.002, 0.012, FRAME_S, 0.5])
def test_after_a_hold_up_as_for_a_relay_frames_are_still_within_5_ms_of_their_time(desk, late_s):
    desk.step(late_s=late_s)
    for _ in range(10):
        assert abs(desk.error_s) < 0.005
        desk.step()


def test_a_command_is_in_the_next_transfer_which_ends_with_its_own_reset(desk):
    desk.tell(effect="off", color=RED)
    assert desk.step().pixels.tolist() == [RED] * 10
    assert not desk.sending.followed


def test_an_alert_is_in_the_next_transfer(desk):
    desk.tell("alert", color=RED, brightness=255)
    assert (desk.step().pixels > 0).tolist() == [[True, False, False]] * 10


def test_a_stream_is_in_the_next_transfer(desk):
    for value in range(1, 5):
        desk.driver.stream(np.full((10, 3), value, np.uint8))
        assert (desk.step().pixels == value).all()


def test_new_settings_are_in_the_next_transfer(desk):
    desk.driver.show(desk.rig.state, desk.clock.now, desk.pipeline(replace(desk.strip, max_fps=20)))
    assert not desk.step().followed
    desk.strip = replace(desk.strip, pixels=4)
    desk.driver.show(desk.rig.state, desk.clock.now, desk.pipeline(desk.strip))
    assert desk.step().pixels.any(axis=1).tolist() == [True] * 4 + [False] * 6
    assert [len(desk.step().pixels) for _ in range(10)] == [4] * 10


def test_a_stop_darkens_the_strip_in_the_next_transfer_and_ends_both_threads(desk):
    desk.driver.stop()
    assert not desk.step().pixels.any()
    desk.stop()
    for thread in threading.enumerate():
        if thread.name.startswith("strip desk"):
            thread.join(20)
            assert not thread.is_alive()


def test_the_preview_and_the_meter_get_the_frame_that_has_latched(desk):
    for _ in range(3):
        latched = desk.sending
        desk.step()
        assert desk.driver.tally.frame.pixels is latched.pixels


def test_nothing_is_drawn_in_vain_while_commands_keep_coming(start):
    desk = start()
    for brightness in range(100, 110):
        desk.tell(state="ON", effect="Glow", brightness=brightness)
        desk.step()
    assert len(desk.drawn) == 10


@pytest.mark.parametrize("way", ["look", "alert", "fading out", "turning off"])
def test_an_effect_that_listens_is_never_drawn_ahead(start, way):
    desk = start()
    if way == "alert":
        desk.tell("alert", effect="Beat", duration=60)
    else:
        desk.play("Beat", frames=1)
    if way == "fading out":
        desk.tell(effect="off", transition=60)
    if way == "turning off":
        desk.tell(state="OFF", transition=60)
    desk.drawn.clear()
    for count in range(1, 10):
        desk.step()
        assert len(desk.drawn) == count


def test_drawing_ahead_resumes_when_an_effect_that_listens_has_faded_out(start):
    desk = start()
    desk.play("Beat", frames=2)
    desk.tell(effect="Glow", transition=0.1)
    desk.step(10)
    assert not desk.driver._ahead.idle


def test_a_dark_frame_drawn_ahead_frees_no_current_while_a_bright_one_shows(start):
    config = config_of(
        *({"name": name, "pixels": 100, "supply": "Brick", "transition": 0} for name in "ab"),
        supplies=[{"name": "Brick", "max_current_ma": 1000}],
    )
    supply = Supply(config.strips[0].supply, config.strips)
    supply.add_strip("b", lambda: None)
    desk = start(config.strips[0], supply)
    desk.play(frames=5)
    assert (desk.waiting, desk.sending.followed) == (1, False)
    desk.tell(state="OFF", transition=3.5 * FRAME_S)
    granted = []
    for _ in range(4):
        showing = desk.sending
        desk.step()
        granted.append(supply.ask("b", 5000))
        supply.ask("b", 0)
        supply.latched("b")
        both_ma = current_ma(desk.strip, showing.pixels.sum()) + 30 + granted[-1]
        assert both_ma <= 1000 + 1e-6
    assert granted[0] < granted[-1]


def test_leds_that_a_killed_run_left_lit_hold_a_shared_supply_until_they_are_dark(start):
    config = config_of(
        *({"name": name, "pixels": 100, "supply": "Brick"} for name in "ab"),
        supplies=[{"name": "Brick", "max_current_ma": 1000}],
    )
    supply = Supply(config.strips[0].supply, config.strips)
    supply.add_strip("b", lambda: None)
    desk = start(config.strips[0], supply, left_lit=replace(config.strips[0], pixels=600))
    assert (len(desk.sending.pixels), supply.ask("b", 5000)) == (600, 0)
    desk.step()
    desk.tell(state="OFF")
    desk.step()
    assert supply.ask("b", 5000) == pytest.approx(940)


def test_a_new_look_is_not_dimmed_for_frames_that_were_drawn_ahead_and_dropped():
    rigs = [Rig.of(pixels=100, max_current_ma=1400) for _ in range(2)]
    for rig, ahead_s in zip(rigs, (0, 5), strict=True):
        rig.set(state="ON", color=[255, 255, 255], effect="Breathing")
        rig.film(10, fps=20)
        for step in range(ahead_s * 20):
            rig.renderer.frame(rig.now + step / 20)
        rig.set(color=RED)
    plain, after_dropping = (rig.film(5, fps=20).max() for rig in rigs)
    assert min(plain, after_dropping) > 250


def test_a_still_strip_has_no_second_thread(start):
    desk = start()
    for value in range(3):
        desk.tell(state="ON", color=[255, value, 0])
        desk.step()
    assert [each.name for each in threading.enumerate() if "ahead" in each.name] == []
