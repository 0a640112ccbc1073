"""A network namespace with nothing but loopback, so that no test can reach anything else."""

from __future__ import annotations

import os
import shlex

from testbed.bootstrap import system
from testbed.bootstrap.steps import SetupError, run, say


def loopback_only() -> list[str]:
    """Return the words to put before a command; none where the system doesn't allow it."""
    try:
        unshare, ip = system.locate("unshare"), system.locate("ip")
        if os.geteuid() == 0:
            enter, drop = [unshare, "--net"], ""
        else:
            # The user stays who they are, and holds capabilities only to bring loopback up.
            enter = [unshare, "--net", "--map-current-user", "--keep-caps"]
            drop = "setpriv --ambient-caps=-all --inh-caps=-all"
        prefix = [*enter, "sh", "-c", f'{shlex.quote(ip)} link set lo up && exec {drop} "$@"', "sh"]
        run(*prefix, "true")
    except SetupError:
        say("This system allows no network namespace, so the tests run without one.")
        return []
    return prefix
