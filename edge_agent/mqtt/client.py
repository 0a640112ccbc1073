"""A paho client for the configured broker, and its failures as advice."""

import contextlib
import secrets
import socket
import ssl
import time
from collections.abc import Iterator
from typing import Any

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion, MQTTErrorCode, MQTTProtocolVersion
from paho.mqtt.reasoncodes import ReasonCode

from edge_agent.errors import BrokerError
from edge_agent.model.config import MqttConfig, TlsConfig
from edge_agent.mqtt.limits import Limits

_ANSWER_S = 5
_BAD_LOGIN = (134, 135)
_BAD_PROTOCOL = 132


def new_client(config: MqttConfig) -> Client:
    # MQTT 5, as only it marks a live message as retained. A random id, so that two agents with
    # one config don't push each other off the broker before they can report it.
    client = Client(
        CallbackAPIVersion.VERSION2,
        client_id=f"pixelwire-{secrets.token_hex(6)}",
        protocol=MQTTProtocolVersion.MQTTv5,
    )
    if config.username:
        client.username_pw_set(config.username, config.password)
    if config.tls:
        client.tls_set_context(_tls_context(config.tls))
    return client


def _tls_context(tls: TlsConfig) -> ssl.SSLContext:
    key = "ca_file"
    try:
        context = ssl.create_default_context(cafile=tls.ca_file)
        if tls.ca_file:
            # Python 3.13 and later insist on extensions, such as key usage, that a home-made
            # authority lacks. The chain and the name are checked all the same.
            context.verify_flags &= ~ssl.VERIFY_X509_STRICT
        if tls.cert_file:
            key = "cert_file"
            context.load_cert_chain(tls.cert_file, tls.key_file, password="")
    except OSError as error:
        raise BrokerError(
            f"mqtt.tls.{key}: cannot be used ({error.strerror}); give a PEM file, "
            "and for a certificate its own key with no passphrase"
        ) from None
    return context


def unreachable(config: MqttConfig, error: BaseException | None) -> str:
    broker = f"the broker at {config.host}:{config.port}"
    if isinstance(error, ssl.SSLCertVerificationError):
        return (
            f"the certificate of {broker} is not trusted ({error.verify_message}); set "
            "mqtt.tls.ca_file to its authority, use the name that it holds, and check the date"
        )
    if isinstance(error, ssl.SSLError):
        return f"TLS with {broker} failed ({error.reason}); check mqtt.port and mqtt.tls"
    if isinstance(error, socket.gaierror):
        return f"cannot find {config.host}; check mqtt.host, or give the broker's address"
    if isinstance(error, OSError):
        cause = error.strerror or "no answer"
        return f"cannot reach {broker} ({cause}); check that it runs, and mqtt.host and mqtt.port"
    return (
        f"{broker} did not answer the login; check mqtt.port, and whether it wants "
        "mqtt.tls or a client certificate"
    )


def refused(config: MqttConfig, reason: ReasonCode) -> str:
    remedy = "see its log"
    if reason.value in _BAD_LOGIN:
        remedy = "check mqtt.username and mqtt.password"
    elif reason.value == _BAD_PROTOCOL:
        remedy = "it must speak MQTT 5, as Mosquitto 1.6 and later do"
    return f"the broker at {config.host}:{config.port} refused the login ({reason}); {remedy}"


@contextlib.contextmanager
def logged_in(config: MqttConfig) -> Iterator[Client]:
    """A short-lived connection, whose network loop the caller runs. Its user data is `Limits`."""
    client = new_client(config)
    answers: list[ReasonCode] = []

    def on_connect(_client: Client, _data: Any, _flags: Any, reason: ReasonCode, says: Any) -> None:
        client.user_data_set(Limits.of(says))
        answers.append(reason)

    client.on_connect = on_connect
    try:
        client.connect(config.host, config.port, keepalive=2 * _ANSWER_S)
    except OSError as error:
        raise BrokerError(unreachable(config, error)) from None
    try:
        if not run_until(client, answers):
            raise BrokerError(unreachable(config, None))
        if answers[0].is_failure:
            raise BrokerError(refused(config, answers[0]))
        yield client
    finally:
        client.disconnect()


def run_until(client: Client, answers: list[Any]) -> bool:
    """Runs the network loop for a few seconds at most, until a callback has added an answer."""
    deadline = time.monotonic() + _ANSWER_S
    while not answers and time.monotonic() < deadline:
        if client.loop(0.1) != MQTTErrorCode.MQTT_ERR_SUCCESS:
            break
    return bool(answers)


def check_login(config: MqttConfig) -> Limits:
    with logged_in(config) as client:
        limits: Limits = client.user_data_get()
        return limits
