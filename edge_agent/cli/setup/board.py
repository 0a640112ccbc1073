"""Asks for a board on the network, and reads the rest from it if it is a WLED."""

import contextlib
import re

import click
import voluptuous as vol

from edge_agent import checks
from edge_agent.cli import report
from edge_agent.cli.setup.session import Session, complain
from edge_agent.config import chips, names, transport
from edge_agent.config.strips import LAYOUTS, MAX_PIXELS
from edge_agent.host.board_checks import check_board
from edge_agent.host.configfile import Value
from edge_agent.model.config import StripConfig
from edge_agent.outputs.remote_board import unreachable
from edge_agent.outputs.wled import Info, Wled


def set_up_board(session: Session, index: int, name: str | None = None) -> None:
    """`name` is one that the user has given already."""
    for flag in session.flags.keys() & {"gpio", "supply_amps"}:
        raise click.UsageError(f"a board has no use for --{flag.replace('_', '-')}")
    saved = session.config().strips[index]
    usual = saved.host and _written(saved.host, saved.http_port)
    host, http_port = session.ask("board", "Name or address of the board", _address, usual)
    values: dict[str, Value | None] = dict.fromkeys(transport.OF_A_PIN)
    values |= {"output": "ddp", "host": host, "http_port": None if http_port == 80 else http_port}
    if not saved.host:  # those were of the strip on a pin
        values |= {"order": None, "max_current_ma": None} | (
            {"chip": None} if session.is_new else {}
        )
    if "chip" in session.flags and session.flags["chip"].lower() != "wled":
        values["chip"] = session.ask("chip", "Chip", chips.chip_name)

    info = _ask_board(host, http_port)
    if not name:
        name = saved.name
        with contextlib.suppress(vol.Invalid):
            name = names.name(info.name) if info and session.is_new else name
        name = session.ask("name", "Name in Home Assistant", names.name, name)
    if name != saved.name:
        values |= {"name": name, "id": names.slug(name) if session.is_new else saved.id}
    values |= _size(session, saved, info)
    if order := session.flags.get("order", info and ("RGBW" if info.white else "RGB")):
        values["order"] = order.upper()

    strips = session.tried(("strips", index), values).strips
    session.set(("strips", index), values)
    for finding in check_board(strips[index].outputs[0], strips) if info else ():
        if finding.level != "ok":
            report.show(finding)


def _written(host: str, http_port: int) -> str:
    if http_port == 80:
        return host
    return f"[{host}]:{http_port}" if ":" in host else f"{host}:{http_port}"


def _address(answer: str) -> tuple[str, int]:
    """The host and HTTP port in the address of a board's web page."""
    if match := re.fullmatch(r"((?:http://)?(?:[^:]+|\[.*\])):(\d+)/?", answer):
        return transport.host(match[1]), transport.KEYS["http_port"](match[2])
    return transport.host(answer), 80


def _ask_board(host: str, http_port: int) -> Info | None:
    try:
        info = Wled(host, http_port).info()
    except OSError as error:
        if lost := unreachable(host, error):
            complain(lost)
            return None
        info = None
    if info:
        shape = " x ".join(map(str, info.matrix or [info.pixels]))
        colors = "RGBW" if info.white else "RGB"
        report.say(f"Found the WLED {checks.quote(info.name)}, with {shape} {colors} pixels.")
    else:
        report.say(f"No WLED answers at {host}. Any other receiver of DDP will do as well.")
    return info


def _size(session: Session, saved: StripConfig, info: Info | None) -> dict[str, Value | None]:
    if "pixels" not in session.flags:
        if saved.entry.written.keys() & LAYOUTS:
            return {}
        if info and info.matrix:  # it knows its own wiring, and takes plain rows
            width, height = info.matrix
            return {
                "pixels": None,
                "matrix": {"width": width, "height": height, "serpentine": False},
            }
        if info and saved.start_channel == 1:
            return {"pixels": info.pixels}
    length = None if session.is_new else saved.pixels
    return {"pixels": session.ask("pixels", "Pixels", checks.integer(1, MAX_PIXELS), length)}
