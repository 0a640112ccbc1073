"""A broker whose certificates were made as Mosquitto's manual makes them, with no key usage."""

import ssl
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from edge_agent.model.config import MqttConfig, TlsConfig
from edge_agent.mqtt.client import new_client
from testbed.broker.certificates import Certificates
from testbed.broker.mosquitto import Mosquitto
from testbed.system.ports import LOOPBACK


def certificate(name, key, signing_key):
    now = datetime.now(UTC)
    draft = x509.CertificateBuilder(
        issuer_name=x509.Name.from_rfc4514_string("CN=Home"),
        subject_name=x509.Name.from_rfc4514_string(f"CN={name}"),
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
        not_valid_before=now - timedelta(1),
        not_valid_after=now + timedelta(1),
    )
    if key is signing_key:
        draft = draft.add_extension(x509.BasicConstraints(True, None), critical=True)
    return draft.sign(signing_key, hashes.SHA256()).public_bytes(Encoding.PEM)


def test_it_connects_under_python_3_13s_defaults_and_checks_chain_and_name(tmp_path, monkeypatch):
    files, stranger = Certificates(tmp_path / "home"), Certificates(tmp_path / "stranger")
    authority, server = (ec.generate_private_key(ec.SECP256R1()) for _ in range(2))
    files.ca_file.write_bytes(certificate("Home", authority, authority))
    files.server_cert_file.write_bytes(certificate("localhost", server, authority))
    files.server_key_file.write_bytes(
        server.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    )
    default_context = ssl.create_default_context

    def strict_context(**keys):
        context = default_context(**keys)
        context.verify_flags |= ssl.VERIFY_X509_STRICT | ssl.VERIFY_X509_PARTIAL_CHAIN
        return context

    def connect(host, ca_file):
        client = new_client(MqttConfig(host=host, tls=TlsConfig(ca_file=ca_file)))
        client.connect(host, broker.port)
        client.disconnect()

    with Mosquitto(tmp_path / "broker", tls=files) as broker:
        monkeypatch.setattr(ssl, "create_default_context", strict_context)
        connect("localhost", files.ca_file)
        with pytest.raises(ssl.SSLCertVerificationError, match="mismatch"):
            connect(LOOPBACK, files.ca_file)
        with pytest.raises(ssl.SSLCertVerificationError, match=r"self.signed|issuer"):
            connect("localhost", stranger.ca_file)
