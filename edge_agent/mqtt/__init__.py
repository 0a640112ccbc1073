"""The agent's side of the protocol in docs/mqtt.md."""
