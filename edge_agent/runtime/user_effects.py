"""Loads the user's own effects. One that fails is reported and never stops the agent."""

import sys
import traceback
import types
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import get_args

import numpy as np
import voluptuous as vol

from edge_agent.checks import choice, quote
from edge_agent.config import names
from edge_agent.lights.look import MIXED, NO_EFFECT, PAINTING, TEXT
from edge_agent.lights.offer import find
from edge_agent.lights.overlays import PATTERNS
from edge_agent.render.effects.base import Canvas, Control, Draw, Effect, Floats, Knobs, Layout
from edge_agent.render.library import Library, displacing

_RESERVED = (NO_EFFECT, MIXED, PAINTING, TEXT, *PATTERNS)


def load_effects(folder: Path, library: Library, report: Callable[[str], None]) -> Library:
    effects: dict[str, Effect] = {}
    if not folder.is_dir():
        report(f"effects_dir: {folder} is not a folder; name the folder that holds your files")
    for path in sorted(folder.glob("[!._]*.py")):
        try:
            for found in _effects_in(path, library):
                effect = _checked(found, effects, library)
                effects[effect.name] = effect
        except vol.Invalid as error:
            report(f"{path}: {error.msg}")
        except (Exception, SystemExit) as error:
            report(f"{path} cannot be loaded: {describe_failure(error, folder)}")
    return replace(library, effects=displacing(library.effects, effects))


def describe_failure(error: BaseException, folder: Path | None) -> str:
    """The error, and the last line of the user's own code that it passed."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if Path(frame.filename).parent == folder]
    where = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {str(error)[:200]}{where}"


def _effects_in(path: Path, library: Library) -> list[Effect]:
    module = types.ModuleType(f"pixelwire_effect_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses look for it there
    exec(compile(path.read_bytes(), path, "exec"), vars(module))
    declared = [value for value in vars(module).values() if isinstance(value, Effect)]
    if own := [each for each in declared if each not in library.effects.values()]:
        return own
    raise vol.Invalid("declares no effect; put @effect(...) above a function")


def _checked(effect: Effect, known: Mapping[str, Effect], library: Library) -> Effect:
    name = names.name(effect.name)
    if find(name, [*known, *_RESERVED]):
        raise vol.Invalid(f"the name {quote(name)} is taken; choose another")
    for control in effect.controls:
        choice("control", get_args(Control))(control)
    choice("layout", get_args(Layout))(effect.layout)

    def prepare(canvas: Canvas) -> Draw:
        draw = effect.prepare(canvas)

        def guarded(seconds: float, knobs: Knobs) -> Floats:
            picture = np.asarray(draw(seconds, knobs), np.float32)
            if picture.shape != (canvas.pixels, 3):
                raise ValueError(f"it drew the shape {picture.shape}, not ({canvas.pixels}, 3)")
            if not np.isfinite(picture).all():
                raise ValueError("it drew a value that is not a finite number")
            return picture.clip(0, 1)

        return guarded

    return replace(
        effect,
        name=name,
        category=names.name(effect.category),
        palette=choice("palette", library.palettes)(effect.palette),
        prepare=prepare,
    )
