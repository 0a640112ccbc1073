"""`python -m edge_agent` is the `pixelwire` command."""

from edge_agent.cli import main

main(prog_name="pixelwire")
