"""Fits a backup to the agent that restores it, which may have other strips or another config."""

from collections.abc import Callable
from dataclasses import replace

from edge_agent.config import remote
from edge_agent.lights.layouts import adapted
from edge_agent.model.config import Config
from edge_agent.store.copies import Copy
from edge_agent.store.format import Saved


def fitted(
    copy: Copy, file: Config, with_edits: Callable[[remote.Edits], remote.Effective]
) -> tuple[Saved, remote.Effective]:
    """What to merge into the saved state, and the config that its settings make.

    A strip's things go to the strip with its id. The strips that are left over on each side are
    paired in order, and any others wait for a strip with their id.
    """
    saved, ours = copy.saved, [each.id for each in file.strips]
    homeless = [each for each in copy.layouts if each not in ours]
    homes = dict(zip(homeless, (each for each in ours if each not in copy.layouts), strict=False))

    settings = {**saved.settings, **{homes[k]: v for k, v in saved.settings.items() if k in homes}}
    settings = {key: each for key, each in settings.items() if key not in homes}
    effective = with_edits(settings)

    strips = {key: each for key, each in saved.strips.items() if key not in homes}
    configs = {each.id: each for each in effective.config.strips}
    for key, old in copy.layouts.items():
        if (state := saved.strips.get(key)) and (new := configs.get(homes.get(key, key))):
            presets = {name: adapted(each, old, new) for name, each in state.presets.items()}
            strips[new.id] = replace(state, presets=presets)
    return replace(saved, strips=strips, settings=effective.edits), effective
