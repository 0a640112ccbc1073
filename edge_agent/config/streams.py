"""The keys that open a UDP port: a strip's streams, and the sound's `sync:`."""

from collections.abc import Sequence
from ipaddress import IPv4Network, IPv6Network, ip_address, ip_network
from typing import Any, TypeVar

import voluptuous as vol

from edge_agent import checks
from edge_agent.model.config import EVERY_IPV4_ADDRESS as EVERY_IPV4_ADDRESS
from edge_agent.model.config import (
    ArtnetConfig,
    StripConfig,
    SyncConfig,
    UniverseConfig,
    WledUdpConfig,
)
from edge_agent.model.config import DdpConfig as DdpConfig
from edge_agent.model.config import E131Config as E131Config
from edge_agent.model.config import StreamConfig as StreamConfig

LAST_UNIVERSE = 63_999
_LAST_ARTNET_UNIVERSE = 32_767
ARTNET_SILENCE_S = 9.0  # a still picture is repeated every 4 seconds, and one may be lost
_RAW_DEFAULTS = {"port": 19446, "timeout_s": StreamConfig.timeout_s}
_Universes = TypeVar("_Universes", bound=UniverseConfig)


def _bind(value: Any) -> str:
    try:
        address = ip_address(checks.text(64)(value))
    except ValueError:
        raise vol.Invalid(
            f"expected an IP address of this machine, or 0.0.0.0 for all, not {checks.quote(value)}"
        ) from None
    if address.is_multicast:
        raise vol.Invalid(
            "is a multicast group; remove it, and for E1.31 or sync set multicast: true"
        )
    return str(address)


def _sender(value: Any) -> IPv4Network | IPv6Network:
    try:
        return ip_network(checks.text(64)(value), strict=False)
    except ValueError:
        raise vol.Invalid(
            "expected an IP address or a network, such as 192.168.1.20 or 192.168.1.0/24, "
            f"not {checks.quote(value)}"
        ) from None


def _senders(value: Any) -> tuple[IPv4Network | IPv6Network, ...]:
    if not value:
        raise vol.Invalid("is empty; list the senders, or remove the key to allow anyone")
    if isinstance(value, str):
        value = value.replace(",", " ").split()
    return checks.items(_sender, 64, least=1)(value)


_SHARED: dict[str, checks.Check[Any]] = {
    "port": checks.integer(1, 65_535),
    "bind": _bind,
    "allowed_senders": _senders,
    "timeout": checks.number(0.1, 86_400),
    "channels_per_pixel": checks.integer(1, 5),
}
_BY_OFFSET = _SHARED | {"start_channel": checks.integer(1, 2**32)}
_BY_UNIVERSE = _SHARED | {
    "start_channel": checks.integer(1, 512),
    "universe_size": checks.integer(3, 512),
}
_DDP = checks.section(_BY_OFFSET)
_WLED_UDP = checks.section(_BY_OFFSET | {"raw": checks.boolean})
_E131 = checks.section(
    _BY_UNIVERSE | {"universe": checks.integer(1, LAST_UNIVERSE), "multicast": checks.boolean}
)
_ARTNET = checks.section(_BY_UNIVERSE | {"universe": checks.integer(0, _LAST_ARTNET_UNIVERSE)})
_SYNC = checks.section(
    {key: _SHARED[key] for key in ("port", "bind", "allowed_senders")}
    | {"multicast": checks.boolean}
)


def _fields(section: checks.Check[dict[str, Any]], value: Any) -> dict[str, Any]:
    """A key with no value listens with the defaults."""
    if isinstance(value, str):
        raise vol.Invalid(
            f"expected keys with values, not {checks.quote(value)}; "
            "write {} to listen with the defaults, or remove the key to keep the port closed"
        )
    keys = section({} if value is None else value)
    return {"timeout_s" if key == "timeout" else key: item for key, item in keys.items()}


def ddp(value: Any) -> DdpConfig:
    return DdpConfig(**_fields(_DDP, value))


def wled_udp(value: Any) -> WledUdpConfig:
    fields = _fields(_WLED_UDP, value)
    return WledUdpConfig(**(_RAW_DEFAULTS | fields if fields.get("raw") else fields))


def e131(value: Any) -> E131Config:
    config = _with_universes(E131Config, _fields(_E131, value))
    _check_multicast(config)
    return config


def artnet(value: Any) -> ArtnetConfig:
    return _with_universes(ArtnetConfig, {"timeout_s": ARTNET_SILENCE_S} | _fields(_ARTNET, value))


def _with_universes(kind: type[_Universes], fields: dict[str, Any]) -> _Universes:
    size = fields.get("channels_per_pixel", 3)
    fields.setdefault("universe_size", 512 // size * size)  # the most whole pixels
    config = kind(**fields)
    if config.start_channel > config.universe_size:
        raise vol.Invalid(
            f"is beyond a universe of {config.universe_size} channels; "
            "count from the start of the strip's first universe",
            ["start_channel"],
        )
    return config


def sync(value: Any) -> SyncConfig:
    """The `sync:` key of `sound`. It joins the group unless `bind` keeps multicast out."""
    fields = _fields(_SYNC, value)
    fields.setdefault("multicast", fields.get("bind", EVERY_IPV4_ADDRESS) == EVERY_IPV4_ADDRESS)
    config = SyncConfig(**fields)
    _check_multicast(config)
    return config


def _check_multicast(config: E131Config | SyncConfig) -> None:
    if config.multicast and config.bind != EVERY_IPV4_ADDRESS:
        raise vol.Invalid(
            f"multicast does not reach a port bound to {config.bind}; remove bind, "
            "and limit the senders with allowed_senders",
            ["multicast"],
        )


def configured(strip: StripConfig) -> dict[str, StreamConfig]:
    """The strip's receivers, by protocol."""
    keys = {
        "ddp": strip.ddp,
        "e131": strip.e131,
        "artnet": strip.artnet,
        "wled_udp": strip.wled_udp,
    }
    return {protocol: config for protocol, config in keys.items() if config}


def stream_clash(strips: Sequence[StripConfig]) -> tuple[int, str] | None:
    """The first strip whose stream settings can't work, and why."""
    taken: list[tuple[str, str, StreamConfig]] = []
    for index, strip in enumerate(strips):
        pixels = strip.chain.pixels
        for title, stream, last in (
            ("E1.31", strip.e131, LAST_UNIVERSE),
            ("Art-Net", strip.artnet, _LAST_ARTNET_UNIVERSE),
        ):
            if stream and (reached := stream.universes(pixels)[-1]) > last:
                return index, (
                    f"its {pixels} pixels reach {title} universe {reached}, and the last is "
                    f"{last}; choose a lower universe"
                )
        for protocol, config in configured(strip).items():
            for name, other_protocol, other in taken:
                if config.port != other.port or not _overlap(config.bind, other.bind):
                    continue
                start = (
                    f'{protocol} port {config.port} is also the {other_protocol} port of "{name}"'
                )
                if protocol != other_protocol:
                    return index, f"{start}; give each protocol a port of its own"
                if getattr(config, "raw", False) != getattr(other, "raw", False):
                    return index, f"{start}, and only one is raw; give raw a port of its own"
                if config.bind != other.bind:
                    return index, f"{start}, which binds {other.bind}; give both the same bind"
            taken.append((strip.name, protocol, config))
    return None


def _overlap(one: str, other: str) -> bool:
    """Whether the system refuses the same port on both addresses."""
    both_ipv4 = ":" not in one + other
    return (
        one == other or "::" in (one, other) or (both_ipv4 and EVERY_IPV4_ADDRESS in (one, other))
    )
