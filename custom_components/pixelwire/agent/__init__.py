"""Talking to an agent: its connection, its protocol, and what it reports."""
