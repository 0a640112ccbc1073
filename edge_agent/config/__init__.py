"""The config file: YAML, checked with voluptuous, as frozen dataclasses."""
