name: LLM stand-in
dependencies: [assist_pipeline, conversation, llm, websocket_api]
