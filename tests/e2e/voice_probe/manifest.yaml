name: Voice probe
dependencies: [conversation, cover, fan, media_player, switch, todo, websocket_api]
