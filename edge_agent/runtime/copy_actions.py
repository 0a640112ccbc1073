"""The actions that hand out a copy of what the user made, and those that take one in."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from edge_agent.checks import items, section, text
from edge_agent.lights.payloads import MAX_TEXT, Values, checked
from edge_agent.render.library import displacing
from edge_agent.runtime.action_queue import Change
from edge_agent.runtime.assembly import Assembly
from edge_agent.runtime.settings_actions import SettingsActions
from edge_agent.runtime.strip import Strip
from edge_agent.store import copies, creations, importing, restoring
from edge_agent.store.format import Saved
from edge_agent.store.strips import BLANK

if TYPE_CHECKING:
    from edge_agent.sound.listener import Listener

READS = ("backup", "export_presets")
WRITES = ("restore", "import_presets")

_names = items(text(MAX_TEXT), 1000, least=1)
_export = section({"presets": _names, "playlists": _names})
_content = section({"content": lambda value: value}, required=["content"])


class CopyActions:
    """Each action applies whole, or raises `CommandError` and changes nothing."""

    def __init__(
        self,
        assembly: Assembly,
        strips: Mapping[str, Strip],
        settings: SettingsActions,
        listener: "Listener | None",
    ) -> None:
        self._assembly = assembly
        self._strips = strips
        self._settings = settings
        self._listener = listener
        self._restored = Saved()  # for strips that are not in the config

    def noted_in(self, saved: Saved) -> Saved:
        restored, self._restored = self._restored, Saved()
        return creations.merged(saved, restored) if restored.strips else saved

    def prepare(self, strip: Strip, name: str, values: Values, saved: Saved) -> Change:
        """Does the slow part, on any thread. The change returns the action's answer."""
        actions: dict[str, Callable[[Strip, Values, Saved], Change]] = {
            "backup": self._backup,
            "restore": self._restore,
            "export_presets": self._export,
            "import_presets": self._import,
        }
        return actions[name](strip, values, saved)

    def _backup(self, _: Strip, values: Values, saved: Saved) -> Change:
        checked(section({}), values)
        document = copies.document(creations.copy_of(saved), self._assembly.config.strips)
        answer = {"content": document, "marks": copies.marks(document)}
        return lambda _: {"origin": saved.origin, "revision": saved.revision, **answer}

    def _export(self, strip: Strip, values: Values, _: Saved) -> Change:
        names = checked(_export, values)
        content = importing.exported(strip.offer, strip.state, self._assembly.library, names)
        return lambda _: {"content": content}

    def _restore(self, _: Strip, values: Values, saved: Saved) -> Change:
        added, effective = restoring.fitted(
            _copy(values), self._assembly.config, self._settings.with_edits
        )
        copies.check_limits(creations.merged(saved, added))

        def restore(now: float) -> None:
            palettes = displacing(self._assembly.library.saved_palettes, added.palettes)
            self._settings.use(effective, palettes, now)
            for strip in self._strips.values():
                strip.state = creations.merged_strip(strip.state, added.strips.get(strip.id, BLANK))
                strip.driver.show(strip.state, now)
            absent = {key: each for key, each in added.strips.items() if key not in self._strips}
            self._restored = Saved(strips=absent)
            if self._listener:
                self._listener.configure(added.sound)

        return restore

    def _import(self, strip: Strip, values: Values, _: Saved) -> Change:
        added, palettes = importing.for_strip(_copy(values), strip.offer)

        def add(now: float) -> dict[str, Any]:
            new = importing.named(added, palettes, strip.offer, strip.state, self._assembly.library)
            self._settings.use_palettes(new.palettes, now)
            strip.state = replace(strip.state, presets=new.presets, playlists=new.playlists)
            return new.names

        return add


def _copy(values: Values) -> copies.Copy:
    return copies.read(copies.unpacked(checked(_content, values)["content"]))
