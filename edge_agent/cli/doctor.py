"""`pixelwire doctor`"""

from collections import Counter
from pathlib import Path

import click

from edge_agent.cli import report
from edge_agent.cli.options import config_option
from edge_agent.host.diagnosis import diagnose
from edge_agent.host.machine import Machine


@click.command("doctor")
@config_option
def command(config_path: Path) -> None:
    """Find what would keep a strip from working, and give the fix.

    It changes nothing, and is safe while the agent runs. The exit status is 1 if there is a
    problem, and 0 if there are at most warnings.
    """
    machine = Machine()
    levels: Counter[str] = Counter()
    for title, findings in diagnose(machine, machine.config_path(config_path)):
        report.heading(title)
        for finding in findings:
            report.show(finding)
            levels[finding.level] += 1
    counts = [
        f"{levels[level]} {level}{'' if levels[level] == 1 else 's'}"
        for level in ("problem", "warning")
    ]
    report.heading(", ".join(counts) + ".")
    if levels["problem"]:
        raise SystemExit(1)
    report.say("The wiring is beyond these checks: docs/troubleshooting.md goes by symptom.")
