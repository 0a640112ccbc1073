"""Puts each strip together: its output, its renderer and the thread that drives them."""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial

from edge_agent.advice import either, in_app
from edge_agent.errors import Fault, OutputError
from edge_agent.host.app_boot import boot_refusal
from edge_agent.host.boot_checks import clock_refusal, hidden_faults
from edge_agent.host.machine import Machine
from edge_agent.lights import events
from edge_agent.lights.offer import Offer
from edge_agent.model.config import Config, StripConfig, SupplyConfig
from edge_agent.outputs import Output, checked_plan, open_output
from edge_agent.outputs.gate import Gate, Switchboard
from edge_agent.outputs.patterns import Pattern
from edge_agent.outputs.plan import Plan, plan
from edge_agent.render.fonts import load_font
from edge_agent.render.library import Library
from edge_agent.render.power import Supply
from edge_agent.render.renderer import Renderer
from edge_agent.runtime.driver import Driver
from edge_agent.runtime.meter import Meter
from edge_agent.runtime.pipeline import Pipeline
from edge_agent.runtime.strip import Strip
from edge_agent.runtime.test_patterns import PatternRenderer
from edge_agent.runtime.wall_clock import read_offset_s
from edge_agent.store.format import Saved

_LOGGER = logging.getLogger(__name__)


@dataclass(kw_only=True)
class Assembly:
    config: Config
    library: Library
    report: Callable[[str, str], None]  # a problem, and the strip's id
    fault: Fault
    # These two take the strip's id first, and are called on its thread.
    on_effect_failure: Callable[[str, str, BaseException], None]
    on_health: Callable[[str, str | None], None]
    machine: Machine
    _supplies: dict[SupplyConfig | None, Supply] = field(default_factory=dict)
    # What is on each wire now, by strip. The two strips on PWM open their output by both.
    _wired: dict[str, StripConfig] = field(default_factory=dict)

    def open_strips(self, saved: Saved) -> dict[str, Strip]:
        configs = self.config.strips
        self._supplies = {
            each.supply: Supply(each.supply, configs) for each in configs if each.supply
        }
        self._wired = {each.id: each for each in configs}
        switchboard = Switchboard(configs, simulated=not self.machine.pi)
        strips = {}
        with ExitStack() as opened:
            for each in configs:
                output: Output | OutputError
                try:
                    output = self._open(each)
                    opened.callback(output.close)
                except OutputError as error:
                    if not in_app():
                        raise
                    output = error  # nobody watches an app start, so Home Assistant must be told
                gate = switchboard.gate(each, clock_refusal(self.machine, each))
                strips[each.id] = self._strip(each, output, gate, saved)
            opened.pop_all()
        return strips

    def use(self, config: Config) -> None:
        """Takes new settings. Each strip whose own have changed needs a `refit` then."""
        self.config = config
        for supply in self._supplies.values():
            supply.feed(config.strips)

    def refit(self, strip: Strip, now: float) -> None:
        """Brings a running strip up to date with the settings and the library."""
        config = next(each for each in self.config.strips if each.id == strip.id)
        strip.offer, pipeline = self._build(config)
        strip.state = events.refit(strip.offer, strip.state, now)
        strip.meter.fit(config)
        strip.driver.show(strip.state, now, pipeline)

    def pattern_pipeline(
        self, pattern: Pattern, config: StripConfig, strips: Sequence[StripConfig], now: float
    ) -> Pipeline:
        renderer = PatternRenderer(pattern, config, self._supplies.get(config.supply), now)
        return Pipeline(
            strip=config,
            plan=plan(config, strips, self.machine.pi),
            renderer=renderer,
            open=partial(self._open, config),
        )

    def plan(self, config: StripConfig, strips: Sequence[StripConfig]) -> Plan:
        return checked_plan(config, strips, self.machine.pi)

    def _open(self, config: StripConfig) -> Output:
        self._wired[config.id] = config
        strips = list(self._wired.values())
        if in_app() and (refusal := boot_refusal(self.machine, config, strips)):
            raise OutputError(refusal)
        return open_output(config, strips, self.machine.pi)

    def _build(self, config: StripConfig) -> tuple[Offer, Pipeline]:
        planned = plan(config, self.config.strips, self.machine.pi)
        font = load_font(config.font_file, config.grid.height) if config.grid else None
        renderer = Renderer(
            config,
            self.library,
            font=font,
            supply=self._supplies.get(config.supply),
            wire_fps=1 / planned.frame_s,
            on_failure=partial(self.on_effect_failure, config.id),
        )
        pipeline = Pipeline(
            strip=config, plan=planned, renderer=renderer, open=partial(self._open, config)
        )
        return self.library.offer(config, font), pipeline

    def _strip(
        self, config: StripConfig, output: Output | OutputError, gate: Gate, saved: Saved
    ) -> Strip:
        (offer, pipeline), now = self._build(config), time.monotonic()
        error = str(output) if isinstance(output, OutputError) else gate.refusal
        if pipeline.plan.timing_warning:
            self.report(pipeline.plan.timing_warning, config.id)
        if pipeline.plan.output != "simulator" and not error:
            self._report_hidden_faults(config)
        if config.map_note:
            _LOGGER.info("%s: %s", config.id, config.map_note)
        state = events.power_up(offer, saved.strips.get(config.id), now, read_offset_s())
        return Strip(
            offer=offer,
            state=state,
            driver=Driver(
                pipeline,
                None if isinstance(output, OutputError) else output,
                state,
                supply=self._supplies.get(config.supply),
                on_health=partial(self.on_health, config.id),
                gate=gate,
            ),
            meter=Meter(config, saved.energy_kwh.get(config.id, 0), now),
            error=error,
        )

    def _report_hidden_faults(self, config: StripConfig) -> None:
        for index, found in enumerate(hidden_faults(config, self.config.strips, self.machine)):
            # A fix of several lines has some to be typed, which need a terminal's layout.
            longer = either("`pixelwire doctor` gives the fix", app="update Home Assistant OS")
            remedy = found.fix[0] if len(found.fix) == 1 else longer
            remedy = remedy[0].lower() + remedy[1:].removesuffix(".")
            self.fault(f"hardware:{config.id}:{index}", f"{config.name}: {found.message}; {remedy}")
