"""A joined light: lights of any agents, shown and set as one.

It is an entry of its own, and a source of one strip, as an agent's connection is of several. So the
entities, actions, card and voice that serve a strip serve it too.
"""
