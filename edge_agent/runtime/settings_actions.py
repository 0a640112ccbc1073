"""The actions that change what a strip is, not what it shows: its settings and the palettes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from edge_agent import checks
from edge_agent.checks import number, quote, section
from edge_agent.config import remote, sources
from edge_agent.config.palettes import MAX_PALETTES, palette
from edge_agent.errors import Cause, CommandError, Fault, OutputError, of_setup
from edge_agent.host.effective import carried
from edge_agent.lights.look import CUSTOM_PALETTE, DEFAULT_PALETTE
from edge_agent.lights.offer import find, is_taken, need
from edge_agent.lights.payloads import Values, checked
from edge_agent.model.config import Config
from edge_agent.outputs.patterns import patterns
from edge_agent.render.palettes import Palette
from edge_agent.runtime.action_queue import Change
from edge_agent.runtime.assembly import Assembly
from edge_agent.runtime.strip import Strip
from edge_agent.store.format import Saved
from edge_agent.streams import Receivers

ACTIONS = ("configure", "test_pattern", "save_palette", "delete_palette")

_configure = section({"settings": lambda value: value}, required=["settings"])
_test_pattern = section(
    {"pattern": checks.text(64), "settings": lambda value: value, "duration": number(0, 3600)},
    required=["pattern"],
)
_save_palette = palette(sources.no_file)
_delete_palette = section({"name": checks.text(64)}, required=["name"])


def reads_file(values: Values) -> bool:
    settings = values.get("settings")
    return "content" in values or (isinstance(settings, dict) and "map" in settings)


class SettingsActions:
    """Each action applies whole, or raises `CommandError` and changes nothing."""

    def __init__(
        self,
        file: Config,
        effective: remote.Effective,
        assembly: Assembly,
        strips: Mapping[str, Strip],
        receivers: Receivers,
        fault: Fault,
    ) -> None:
        self._file = file
        self._effective = effective
        self._assembly = assembly
        self._strips = strips
        self._receivers = receivers
        self._fault = fault
        self._report_set_aside()

    def noted_in(self, saved: Saved) -> Saved:
        """`saved`, with the settings and palettes as they are now."""
        return replace(
            saved, settings=self._effective.edits, palettes=self._assembly.library.saved_palettes
        )

    def prepare(self, strip: Strip, name: str, values: Values) -> Change:
        """Checks an action, on any thread. No other may come between this and its change."""
        actions: dict[str, Callable[[Strip, Values], Change]] = {
            "configure": self._configure,
            "test_pattern": self._test_pattern,
            "save_palette": self._save_palette,
            "delete_palette": self._delete_palette,
        }
        return actions[name](strip, values)

    def _configure(self, strip: Strip, values: Values) -> Change:
        effective = self._tried(strip, checked(_configure, values)["settings"])
        return partial(self._apply, strip, effective)

    def _apply(self, strip: Strip, effective: remote.Effective, now: float) -> None:
        pairs = zip(self._effective.config.strips, effective.config.strips, strict=True)
        # One strip's change may bring back another's that was set aside.
        changed = [self._strips[new.id] for old, new in pairs if new.id == strip.id or new != old]
        self._assembly.refit(changed, effective.config, self._assembly.library, now)
        strip.driver.show_pattern(None)
        self._note(effective)

    def with_edits(self, added: remote.Edits) -> remote.Effective:
        """The config with a backup's settings. Those that don't fit are set aside."""
        edits = remote.with_edits(self._file, self._effective.edits, added)
        return carried(self._assembly.machine, self._file, edits)

    def use(self, effective: remote.Effective, palettes: Mapping[str, Palette], now: float) -> None:
        library = replace(self._assembly.library, saved_palettes=palettes)
        self._assembly.refit(self._strips.values(), effective.config, library, now)
        self._note(effective)

    def _note(self, effective: remote.Effective) -> None:
        before, self._effective = self._effective.config.strips, effective
        for old, new in zip(before, effective.config.strips, strict=True):
            if old.chain.pixels != new.chain.pixels:
                self._receivers.resize(new)
        self._report_set_aside()

    def _tried(self, strip: Strip, settings: Any) -> remote.Effective:
        """The config with these settings, if each strip's output can drive it."""
        effective = remote.configure(self._file, self._effective, strip.id, settings)
        for old, new in zip(self._effective.config.strips, effective.config.strips, strict=True):
            try:
                if new.pixels != old.pixels:
                    self._assembly.plan(new, effective.config.strips)
            except OutputError as error:
                key = next((key for key in settings if key in remote.LENGTH), "pixels")
                raise CommandError(of_setup(error.args[0]).at("settings", key)) from None
        return effective

    def _test_pattern(self, strip: Strip, values: Values) -> Change:
        """Its `settings` are tried for as long as it shows, and are not kept."""
        given = checked(_test_pattern, values)
        effective = (
            self._tried(strip, given["settings"]) if "settings" in given else self._effective
        )
        config = next(each for each in effective.config.strips if each.id == strip.id)
        known = {each.name: each for each in patterns(config)}
        pattern = known.get(need("pattern", given["pattern"], ["off", *known]))

        def show(now: float) -> None:
            strips, now = effective.config.strips, strip.driver.earliest(now)
            pipeline = (
                self._assembly.pattern_pipeline(pattern, config, strips, now) if pattern else None
            )
            strip.driver.show_pattern(pipeline, until=now + given.get("duration", 60))

        return show

    def _save_palette(self, _: Strip, values: Values) -> Change:
        given, library = checked(_save_palette, values), self._assembly.library
        saved = dict(library.saved_palettes)
        if (name := find(given["name"], saved)) is None:
            name = given["name"]
            if is_taken(name, [DEFAULT_PALETTE, CUSTOM_PALETTE, *library.palettes]):
                message = f"{quote(name)} is built in, in the config file, or reserved"
                cause = Cause(f"{message}; choose another", "taken", value=quote(name))
                raise CommandError(cause.at("name"))
            if len(saved) >= MAX_PALETTES:
                message = f"at most {MAX_PALETTES} palettes are kept; delete one first"
                raise CommandError(Cause(message, "full", most=MAX_PALETTES))
        saved[name] = Palette.from_colors(name, given["colors"], given.get("stops"))
        return partial(self.use_palettes, saved)

    def _delete_palette(self, _: Strip, values: Values) -> Change:
        library = self._assembly.library
        saved = library.saved_palettes
        name = need("palette", checked(_delete_palette, values)["name"], library.all_palettes)
        if name not in saved:
            message = f"{quote(name)} is built in or in the config file, so it stays"
            raise CommandError(Cause(message, "built_in", value=quote(name)))
        for preset, strip in self._presets_with(name):
            message = (
                f"the preset {preset} of {strip} uses {quote(name)}; change or delete that first"
            )
            raise CommandError(
                Cause(message, "in_use", user=f"{preset} ({strip})", value=quote(name))
            )
        return partial(self.use_palettes, {k: each for k, each in saved.items() if k != name})

    def _presets_with(self, name: str) -> Iterable[tuple[str, str]]:
        for strip in self._strips.values():
            for title, looks in strip.state.presets.items():
                if any(look.on and look.moves and look.palette == name for look in looks.values()):
                    yield quote(title), quote(strip.offer.strip.name)

    def use_palettes(self, saved: Mapping[str, Palette], now: float) -> None:
        self.use(self._effective, saved, now)

    def _report_set_aside(self) -> None:
        for strip in self._effective.config.strips:
            aside = self._effective.set_aside(strip.id) if strip.remote_config else {}
            message = (
                f"{strip.name}: what was set in Home Assistant for {', '.join(aside)} does not fit "
                f"({next(iter(aside.values()), '')}); set it again there, or change the config file"
            )
            self._fault(f"settings:{strip.id}", message if aside else None)
