"""Installs what the demo and the tests need.

This package runs before anything is installed, so it keeps to the standard library of Python 3.9.
"""
