name: Player stand-in
