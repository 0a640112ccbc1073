"""The `mqtt:` section. Its errors never quote a value that could hold a password."""

import re
from pathlib import Path
from typing import Any

import voluptuous as vol

from edge_agent.checks import Check, boolean, integer, section, text
from edge_agent.config.textfile import read_text
from edge_agent.errors import ConfigError
from edge_agent.model.config import MqttConfig, TlsConfig


def broker(file: Check[Path]) -> Check[MqttConfig]:
    tls_files = section({"ca_file": file, "cert_file": file, "key_file": file})

    def tls(value: Any) -> TlsConfig | None:
        if not isinstance(value, dict):
            return TlsConfig() if boolean(value) else None
        files = tls_files(value)
        if "key_file" in files and "cert_file" not in files:
            raise vol.Invalid("needs cert_file too; add it", ["key_file"])
        return TlsConfig(**files)

    def password_file(value: Any) -> str:
        try:
            return _password(read_text(file(value)).rstrip("\n"))
        except ConfigError as error:
            raise vol.Invalid(str(error)) from None

    keys = section(
        {
            "host": _host,
            "port": integer(1, 65535),
            "username": text(256),
            "password": _password,
            "password_file": password_file,
            "tls": tls,
            "discovery_prefix": _prefix,
            "keepalive": integer(2, 3600),
        },
        required=["host"],
    )

    def check(value: Any) -> MqttConfig:
        if not isinstance(value, dict):
            raise vol.Invalid('expected keys such as "host: broker.example", each on its own line')
        given = keys(value)
        if "password_file" in given:
            if "password" in given:
                raise vol.Invalid("give password or password_file, not both", ["password_file"])
            given["password"] = given.pop("password_file")
        if "password" in given and "username" not in given:
            raise vol.Invalid("a password needs a username; add one")
        if "keepalive" in given:
            given["keepalive_s"] = given.pop("keepalive")
        given.setdefault("port", 8883 if given.get("tls") else 1883)
        return MqttConfig(**given)

    return check


def is_host(text: str) -> bool:
    is_name = re.fullmatch(r"([\w-]{1,63}\.)*[\w-]{1,63}\.?", text, re.ASCII)
    return bool(is_name or re.fullmatch(r"[0-9a-fA-F]*(:[0-9a-fA-F.]*){2,7}(%\w+)?", text))


def _host(value: Any) -> str:
    host = value.strip().strip("[]") if isinstance(value, str) else ""
    if not is_host(host):
        raise vol.Invalid(
            "expected only a host name or address, such as homeassistant.local; "
            "port, username, password and tls have keys of their own"
        )
    return host


def _password(value: Any) -> str:
    if not isinstance(value, str) or not 0 < len(value) <= 4096:
        raise vol.Invalid("expected 1 to 4096 characters of text; put the password in quotes")
    return value


def _prefix(value: Any) -> str:
    prefix = text(128)(value).strip("/")
    if not prefix or re.search(r"[+#]", prefix):
        raise vol.Invalid('expected a topic with no "+" or "#", such as homeassistant')
    return prefix
