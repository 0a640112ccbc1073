"""A YAML file as plain data that remembers its lines.

Scalars stay text and the schema gives them their type. So `password: 0123` and `power_on: off`
mean what they say, which they would not under YAML's own guesses.
"""

import re
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any

import voluptuous as vol
import yaml

from edge_agent.advice import either
from edge_agent.checks import describe, quote
from edge_agent.config.textfile import read_text
from edge_agent.errors import ConfigError

MAX_VALUES = 50_000  # aliases can make a small file expand without end
_NULLS = ("", "~", "null", "Null", "NULL")
_Where = tuple[Hashable, ...]
_FENCE = re.compile(r"(```+|~~~+) ?\w*")
_WIDE_SPACES = "\xa0\u2002\u2003\u2007\u2009\u202f\u3000"
_PLAIN_SPACES = str.maketrans(dict.fromkeys(_WIDE_SPACES, " "))
_WIDE_SEPARATOR = re.compile(rf"(-|(- +)?\w+:)[{_WIDE_SPACES}]")


def unpasted(text: str) -> str:
    """Without a web page's no-break spaces and Markdown fence. Every line keeps its number.

    A no-break space inside a value stays, as it may be part of a password, unless the line has
    one after its key or dash too.
    """
    lines = []
    for line in text.split("\n"):
        rest = line.lstrip(" " + _WIDE_SPACES)
        if _WIDE_SEPARATOR.match(rest):
            rest = rest.translate(_PLAIN_SPACES)
        lines.append("" if _FENCE.fullmatch(line.rstrip()) else rest.rjust(len(line)))
    return "\n".join(lines)


class Document:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._source = unpasted(read_text(path))
        self._lines: dict[_Where, int] = {}
        self._empty: set[_Where] = set()
        self._values = 0
        try:
            root = yaml.compose(self._source, Loader=yaml.BaseLoader)
            if root is None:
                remedy = either("`pixelwire setup` writes a config", app="fill it or delete it")
                raise ConfigError(f"{path}: is empty; {remedy}")
            self.data = self._plain(root, ())
        except yaml.MarkedYAMLError as error:
            raise self._syntax_error(error) from None
        except yaml.reader.ReaderError as error:
            line = self._source.count("\n", 0, error.position) + 1
            raise self._at(line, "holds a control character; remove it") from None
        except RecursionError:
            raise ConfigError(f"{path}: is nested too deeply; check its brackets") from None

    def explain(self, error: vol.Invalid) -> ConfigError:
        """The schema's complaint, with the file and line."""
        where: Sequence[Hashable] = error.path
        if tuple(where) in self._empty and not error.msg.startswith("unknown key"):
            error = vol.Invalid(
                "has no value; give it one or remove it (a value that starts with # needs quotes)",
                error.path,
            )
        while where and tuple(where) not in self._lines:
            where = where[:-1]
        return self._at(self._lines.get(tuple(where)), describe(error))

    def _at(self, line: int | None, message: str) -> ConfigError:
        return ConfigError(f"{self._path}{f', line {line}' if line else ''}: {message}")

    def _plain(self, node: yaml.Node, where: _Where) -> Any:
        line = node.start_mark.line + 1
        self._values += 1
        if self._values > MAX_VALUES:
            raise self._at(line, f"the file expands to over {MAX_VALUES} values; shorten it")
        if not node.tag.startswith("tag:yaml.org,"):
            raise self._at(line, "tags such as !secret are not supported; put the value in quotes")
        if where:
            self._lines.setdefault(where, line)
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, where)
        if isinstance(node, yaml.SequenceNode):
            return [self._plain(item, (*where, index)) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.ScalarNode) and node.style is None and node.value in _NULLS:
            self._empty.add(where)
            return None
        return node.value

    def _mapping(self, node: yaml.MappingNode, where: _Where) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key_node, value_node in node.value:
            key, line = key_node.value, key_node.start_mark.line + 1
            if not isinstance(key, str):
                raise self._at(line, "a key must be a plain word; check the brackets")
            if key.startswith("password:"):
                raise self._at(line, "put a space after the colon")
            if key in own:
                first = self._lines[(*where, key)]
                raise self._at(line, f"the key {quote(key)} is also on line {first}; keep one")
            if key == "<<" and isinstance(value_node, yaml.MappingNode):
                merged |= self._plain(value_node, where)
            else:
                self._lines[(*where, key)] = line
                own[key] = self._plain(value_node, (*where, key))
        return merged | own

    def _syntax_error(self, error: yaml.MarkedYAMLError) -> ConfigError:
        # A key with no colon or an open quote is noticed only further down.
        scanning = error.context_mark and (error.context or "").startswith("while scanning")
        mark = error.context_mark if scanning else error.problem_mark
        row = mark.line if mark else 0
        lines = self._source.split("\n")
        source_line = "".join(lines[row : row + 1])
        if "\t" in source_line:
            problem = "has a tab; YAML takes only spaces, so replace it"
        elif "\xa0" in "".join(lines[max(0, row - 1) : row + 1]):
            problem = "has a no-break space in or just above it; type a plain space instead"
        elif "password" in source_line:  # the parser's words may quote it
            problem = "cannot be read; check the indentation, and put the password in quotes"
        else:
            problem = (
                f"is not valid YAML ({error.problem}); check the indentation, "
                "the space after each colon, and that quotes and brackets close"
            )
        return self._at(row + 1, problem)
