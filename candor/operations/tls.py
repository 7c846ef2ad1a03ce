"""Checking the TLS certificate that `candor serve` is given."""

import ipaddress
import socket
import ssl
from dataclasses import dataclass
from pathlib import Path

from candor_base.refusal import Refusal, read_bytes

IN_THE_CLEAR = (
    "Warning: Candor is open to the network without TLS, so passwords, names and answers are not "
    "encrypted. Give --certificate and --key, or listen on loopback behind a proxy that has TLS."
)


@dataclass(frozen=True)
class Certificate:
    chain: Path
    key: Path


def checked(chain: Path | None, key: Path | None) -> Certificate | None:
    if chain is None and key is None:
        return None
    if chain is None or key is None:
        raise Refusal("--certificate and --key go together. Give both.")
    if b"CERTIFICATE-----" not in read_bytes(chain):
        raise Refusal(f"{chain} holds no certificate in PEM form.")
    if b"PRIVATE KEY-----" not in (secret := read_bytes(key)):
        raise Refusal(f"{key} holds no private key in PEM form.")
    if b"ENCRYPTED" in secret:
        raise Refusal(f"{key} has a passphrase. Remove it: openssl pkey -in {key} -out plain.key")
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(chain, key)
    except ssl.SSLError as error:
        if error.reason in ("KEY_VALUES_MISMATCH", "NO_CERTIFICATE_ASSIGNED"):
            raise Refusal(f"{key} is not the key of the certificate in {chain}.") from None
        raise Refusal(f"{chain} and {key} cannot be used: {error.reason or error}.") from None
    return Certificate(chain.resolve(), key.resolve())


def faces_network(host: str) -> bool:
    return not ipaddress.ip_address(socket.getaddrinfo(host, None)[0][4][0]).is_loopback
