"""Prints findings for `doctor` and `setup`."""

import shutil
import textwrap

import click

from edge_agent.host.findings import Finding

_COLORS = {"ok": "green", "warning": "yellow", "problem": "red"}
_MARGIN = 23


def say(text: str, first: str = "", margin: int = 0) -> None:
    """Prints `text` after `first`, wrapped to the terminal without breaking a path or a flag."""
    width = max(40, min(shutil.get_terminal_size().columns, 100) - 1 - margin)
    lines = textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False)
    click.echo(first + f"\n{' ' * margin}".join(lines))


def heading(title: str) -> None:
    click.secho(f"\n{title}", bold=True)


def show(finding: Finding) -> None:
    level = click.style(f"{finding.level:<8}", fg=_COLORS[finding.level])
    say(finding.message, f"  {level} {finding.topic:<12}", _MARGIN)
    for index, line in enumerate(finding.fix):
        if line.startswith("  "):
            click.secho(" " * _MARGIN + line, fg="cyan")
        else:
            say(line[0].upper() + line[1:], f"{'' if index else 'Fix: ':>{_MARGIN}}", _MARGIN)
