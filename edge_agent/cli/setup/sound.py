"""The question about a microphone."""

import voluptuous as vol

from edge_agent import checks
from edge_agent.cli import report
from edge_agent.cli.setup.session import Session
from edge_agent.host.configfile import Value
from edge_agent.host.sound_checks import microphones

_NONE = "none"


def set_up_sound(session: Session, *, asked_for: bool) -> None:
    """Unless it is asked for, it keeps quiet where there is nothing to choose."""
    now, found = session.config().sound, microphones(session.machine)
    other_source = now is not None and not now.device
    told = "microphone" in session.flags
    if not (asked_for or told or (found and not other_source and not session.unattended)):
        return
    report.heading("Microphone")
    if found is None:
        report.say("A microphone needs arecord. Install it with: sudo apt install alsa-utils")
    elif not found:
        report.say("None is plugged in. docs/sound-and-streams.md has other sources of sound.")
    if not (found or told):
        return
    names = list(found or ())
    report.say("With one, the lights gain effects that follow music. Nothing is recorded.")
    for number, (name, what) in enumerate((found or {}).items(), 1):
        report.say(f"{name} ({what})", f"  {number}  ", 5)

    def check(answer: str) -> str:
        if not answer.isdecimal():
            return checks.text(200)(answer)
        if not 1 <= int(answer) <= len(names):
            raise vol.Invalid(f"there is no microphone {answer}; give a number or name, or none")
        return names[int(answer) - 1]

    device = session.ask("microphone", "Its number, or none", check, (now and now.device) or _NONE)
    if device.lower() == _NONE:
        if not other_source:
            session.set((), {"sound": None})
    elif now:
        # The new source first, as a mapping can't be edited once it is empty.
        gone = ("pipe", "sync", "rate", "channels") if other_source else ()
        values: dict[str, Value | None] = {"device": device, **dict.fromkeys(gone)}
        session.set(("sound",), values)
    else:
        session.set((), {"sound": {"device": device}})
