"""Puts each strip together: its output, its renderer and the thread that drives them."""

import logging
import math
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from functools import partial

from edge_agent.advice import either, in_app
from edge_agent.errors import Fault, OutputError
from edge_agent.host.app_boot import boot_refusal
from edge_agent.host.boot_checks import clock_refusal, hidden_faults
from edge_agent.host.machine import Machine
from edge_agent.lights import events
from edge_agent.lights.offer import Offer
from edge_agent.model.config import Config, StripConfig, SupplyConfig, supplies_of, wires_of
from edge_agent.outputs import Output, checked_plan, open_output
from edge_agent.outputs.fanout import Fanout
from edge_agent.outputs.gate import Gate, Switchboard
from edge_agent.outputs.patterns import Pattern
from edge_agent.outputs.plan import Plan, plan, summary, transport_of
from edge_agent.render.fonts import load_font
from edge_agent.render.library import Library
from edge_agent.render.renderer import USUAL_FPS, Renderer
from edge_agent.render.supply import Supply
from edge_agent.runtime.driver import Driver
from edge_agent.runtime.meter import Meter
from edge_agent.runtime.overhang import Overhang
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
    _supplies: dict[SupplyConfig, Supply] = field(default_factory=dict)
    # What is on each wire now, by strip. The two strips on PWM open their output by both.
    _wired: dict[str, StripConfig] = field(default_factory=dict)
    _overhangs: dict[str, Overhang] = field(default_factory=dict)
    _gates: dict[str, Gate] = field(default_factory=dict)
    _gaps: dict[str, float] = field(default_factory=dict)  # the limiters' `Gaps`
    _drivers: dict[str, Driver] = field(default_factory=dict)

    def open_strips(self, saved: Saved) -> dict[str, Strip]:
        """A strip that can't be opened is tried again. Raises `OutputError` if none can be."""
        configs = self.config.strips
        self._supplies = {each: Supply(each, configs) for each in supplies_of(configs)}
        self._wired = {each.id: each for each in configs}
        self._overhangs = {each.id: Overhang(self.config.state_dir, each) for each in configs}
        switchboard = Switchboard(configs, self.machine.pi)
        refusal = partial(clock_refusal, self.machine)
        self._gates = {each.id: switchboard.gate(each, refusal) for each in configs}
        strips, errors = {}, []
        with ExitStack() as opened:
            for each in configs:
                output: Output | OutputError
                left_lit = self._left_lit(each)
                try:
                    output = self._open(left_lit or each)
                    opened.callback(output.close)
                except OutputError as error:
                    errors.append(output := error)
                strips[each.id] = self._strip(each, output, saved, left_lit)
                self._drivers[each.id] = strips[each.id].driver
            # Nobody watches an app start, so there Home Assistant must be told.
            if len(errors) == len(configs) and not in_app():
                raise errors[0]
            opened.pop_all()
        return strips

    def refit(self, strips: Iterable[Strip], config: Config, library: Library, now: float) -> None:
        """Gives running strips new settings or palettes: all of them, or none if one fails."""
        draft, fitted = replace(self, config=config, library=library), []
        for strip in strips:
            offer, pipeline = draft._build(next(s for s in config.strips if s.id == strip.id))
            fitted.append((strip, offer, events.refit(offer, strip.state, now), pipeline))
        self.config, self.library = config, library
        for strip, offer, state, pipeline in fitted:
            strip.offer, strip.state = offer, state
            strip.meter.fit(pipeline.strip)
            strip.driver.show(state, now, pipeline)

    def pattern_pipeline(
        self, pattern: Pattern, config: StripConfig, strips: Sequence[StripConfig], now: float
    ) -> Pipeline:
        renderer = PatternRenderer(pattern, config, self._supplies_of(config), self._gaps, now)
        return Pipeline(
            strip=config,
            plan=self._plan_or_stand_in(config, strips),
            renderer=renderer,
            open=partial(self._open, config),
        )

    def plan(self, config: StripConfig, strips: Sequence[StripConfig]) -> Plan:
        return checked_plan(config, strips, self.machine.pi)

    def _plan_or_stand_in(self, config: StripConfig, strips: Sequence[StripConfig]) -> Plan:
        """A strip that this Pi can't drive is still a light. Opening it gives the cause."""
        if config.split:
            return summary({w.name: self._plan_or_stand_in(w, strips) for w in config.split})
        with suppress(OutputError):
            return plan(config, strips, self.machine.pi)
        output = transport_of(config.outputs[0], self.machine.pi)
        return Plan(output=output, frame_bytes=0, frame_s=1 / USUAL_FPS)

    def _left_lit(self, config: StripConfig) -> StripConfig | None:
        with suppress(OutputError):  # the SPI buffer may have shrunk since
            if longer := self._overhangs[config.id].left_lit():
                self.plan(longer, list({**self._wired, config.id: longer}.values()))
                return longer
        return None

    def _open(self, config: StripConfig) -> Output:
        self._wired[config.id] = config
        if config.split:
            on_gap = partial(self._on_gap, config.id)
            return Fanout(config, self._open_wire, on_gap, self._gates[config.id].admit)
        output = self._open_wire(config)
        self._overhangs[config.id].note(config)
        return output

    def _open_wire(self, wire: StripConfig) -> Output:
        wires = wires_of(list(self._wired.values()))
        if in_app() and (refusal := boot_refusal(self.machine, wire, wires)):
            raise OutputError(refusal)
        return open_output(wire, wires, self.machine.pi)

    def _on_gap(
        self, strip_id: str, wire: StripConfig, cause: str | None, stuck_ma: float | None
    ) -> None:
        self.fault(f"output:{wire.id}", cause and f"{wire.name} ({wire.place}): {cause}")
        for supply in wire.supplies:
            self._supplies[supply].reserve(wire.id, stuck_ma)
        if self._gaps.get(wire.id) != stuck_ma:
            if stuck_ma is None:
                del self._gaps[wire.id]
            else:
                self._gaps[wire.id] = stuck_ma
            self._drivers[strip_id].redraw()  # frames drawn for a gap keep no limit there

    def _supplies_of(self, config: StripConfig) -> list[Supply]:
        return [self._supplies[each] for each in supplies_of([config])]

    def _build(self, config: StripConfig) -> tuple[Offer, Pipeline]:
        planned = self._plan_or_stand_in(config, self.config.strips)
        font = load_font(config.font_file, config.grid.height) if config.grid else None
        renderer = Renderer(
            config,
            self.library,
            font=font,
            supply=self._supplies_of(config),
            gaps=self._gaps,
            wire_fps=1 / planned.frame_s,
            on_failure=partial(self.on_effect_failure, config.id),
        )
        pipeline = Pipeline(
            strip=config, plan=planned, renderer=renderer, open=partial(self._open, config)
        )
        return self.library.offer(config, font), pipeline

    def _strip(
        self,
        config: StripConfig,
        output: Output | OutputError,
        saved: Saved,
        left_lit: StripConfig | None,
    ) -> Strip:
        (offer, pipeline), now = self._build(config), time.monotonic()
        gate = self._gates[config.id]
        error = str(output) if isinstance(output, OutputError) else gate.refusal
        if pipeline.plan.timing_warning:
            self.report(pipeline.plan.timing_warning, config.id)
        for wire in () if error else config.wires:
            refused = clock_refusal(self.machine, wire)  # which has a fault of its own
            if not refused and self._plan_or_stand_in(wire, self.config.strips).peripheral:
                self._report_hidden_faults(wire)
        if config.split and config.max_current_ma < math.inf:
            _LOGGER.info(
                "%s: its outputs may draw %.0f mA in all", config.id, config.max_current_ma
            )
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
                supply=self._supplies_of(config),
                on_health=partial(self.on_health, config.id),
                gate=gate,
                left_lit=replace(pipeline, strip=left_lit, open=partial(self._open, left_lit))
                if left_lit
                else None,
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
