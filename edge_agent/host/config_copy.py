"""The config in a backup: its keys, and the maps, palettes and effects that it names.

Comments are left out with the password, as one may hold an earlier password.
"""

from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path, PurePath
from typing import Any

import voluptuous as vol
import yaml

from edge_agent import checks
from edge_agent.config.document import Document
from edge_agent.config.loader import check_config
from edge_agent.config.textfile import read_text
from edge_agent.errors import ConfigError
from edge_agent.host import files
from edge_agent.model.config import Config

Json = dict[str, Any]
_OF_THE_MACHINE = ("mqtt", "state_dir")  # a config that is there keeps its own


class _Plain(yaml.SafeDumper):
    """The config's scalars are all text, so only one that would be null needs quotes."""

    yaml_implicit_resolvers = {  # noqa: RUF012 - as PyYAML has it
        first: [each for each in resolvers if each[0].endswith(":null")]
        for first, resolvers in yaml.SafeDumper.yaml_implicit_resolvers.items()
    }


def copy_of(path: Path) -> Json:
    """A valid config and the files that it names, without the password.

    A file from outside the config's folder gets a name inside it.
    """
    keys, texts = Document(path).data, {}
    for secret in ("password", "password_file"):
        keys["mqtt"].pop(secret, None)
    for number, (holder, key) in enumerate(list(_references(keys))):
        written = PurePath(holder[key])
        holder[key] = str(written) if _is_inside(written) else f"{number}-{written.name}"
        found = path.parent / Path(written).expanduser()
        for each in sorted(found.glob("[!.]*.py")) if key == "effects_dir" else [found]:
            texts[str(holder[key] / each.relative_to(found))] = read_text(each)
    return {"keys": keys, "files": texts}


def _references(keys: Json) -> Iterator[tuple[Json, str]]:
    """Each mapping that names a file or folder to keep, with the key that does."""
    for holder in (*(each.get("map") for each in keys["strips"]), *keys.get("palettes", ())):
        if isinstance(holder, dict) and "file" in holder:
            yield holder, "file"
    yield from ((each, "map") for each in keys["strips"] if isinstance(each.get("map"), str))
    if "effects_dir" in keys:
        yield keys, "effects_dir"


def _is_inside(path: PurePath) -> bool:
    return not (path.is_absolute() or ".." in path.parts or str(path).startswith("~"))


class Restored:
    """A backup's config, checked as it would be at `path`. Nothing changes before `write`."""

    def __init__(self, copy: Any, path: Path) -> None:
        self._path = path
        try:
            self._present = Document(path).data if path.exists() else None
        except ConfigError:
            self._present = None
        try:
            self._texts, self.keys = dict(copy["files"]), dict(copy["keys"])
            if isinstance(self._present, dict) and "mqtt" in self._present:
                merged = self.keys | {key: self._present.get(key) for key in _OF_THE_MACHINE}
                self.keys = {key: value for key, value in merged.items() if value is not None}
            self.config = self._checked()
        except vol.Invalid as error:
            raise ConfigError(
                f"the backup's config does not work here: {checks.describe(error)}"
            ) from None
        except (LookupError, TypeError, ValueError, AttributeError):
            raise ConfigError("the backup's config is damaged") from None

    def _checked(self) -> Config:
        keys, named = deepcopy(self.keys), set()
        for holder, key in list(_references(keys)):  # none of them is on the disk yet
            if not _is_inside(PurePath(name := holder.pop(key))):
                raise ValueError(name)
            if key == "effects_dir":
                named |= {each for each in self._texts if PurePath(each).parent == PurePath(name)}
            else:
                inline = {"content": self._texts[name]}
                holder |= inline if key == "file" else {"map": inline}
                named.add(name)
        for name, text in self._texts.items():
            if not (name in named and _is_inside(PurePath(name)) and isinstance(text, str)):
                raise vol.Invalid(f"the file {checks.quote(name)} does not belong in it")
        return check_config(keys, self._path.absolute().parent)

    def write(self) -> list[Path]:
        """Gives the copies of the files that it replaced."""
        folder, texts = self._path.parent, dict(self._texts)
        if self.keys != self._present:  # otherwise it keeps its comments
            texts[self._path.name] = yaml.dump(
                self.keys, Dumper=_Plain, sort_keys=False, allow_unicode=True
            )
        if effects := self.keys.get("effects_dir"):
            (folder / effects).mkdir(parents=True, exist_ok=True)
        kept = []
        for name, text in texts.items():
            path, mode = folder / name, 0o600 if name == self._path.name else 0o644
            if files.read_exactly(path) != text:
                kept += [files.back_up(path, mode=mode)] if path.exists() else []
                files.replace(path, text, mode=mode)
        return kept
