"""The system's Firefox, driven by WebDriver BiDi. Playwright needs a Firefox of its own making."""

import itertools
import json
import re
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from websockets.sync.client import ClientConnection, connect

from testbed.bootstrap.system import locate
from testbed.system.process import Process

TIMEOUT_S = 60
# It resolves no name, so it reaches nothing but loopback.
PREFERENCES = {"network.dns.disabled": True, "network.proxy.type": 0}


class Firefox(Process):
    """One headless tab, which says yes to every question."""

    _socket: ClientConnection

    def __init__(self, folder: Path) -> None:
        super().__init__("firefox", folder)
        self.errors: list[str] = []  # that scripts left uncaught, each with its stack
        self.questions: list[str] = []
        self._ids = itertools.count()
        self._tab = ""
        self._open = ExitStack()

    def start(self) -> None:
        lines = (
            f'user_pref("{key}", {json.dumps(value)});\n' for key, value in PREFERENCES.items()
        )
        (self.folder / "user.js").write_text("".join(lines))
        options: list[str | Path] = ["--profile", self.folder, "--remote-debugging-port=0"]
        self._spawn([locate("firefox-esr"), "--headless", "--no-remote", *options])
        address = re.findall(r"ws://\S+", self.wait_for_log("BiDi listening"))[0]
        self._socket = self._open.enter_context(
            connect(f"{address}/session", max_size=None, proxy=None)
        )
        self.send(
            "session.new", capabilities={"alwaysMatch": {"unhandledPromptBehavior": "accept"}}
        )
        self.send(
            "session.subscribe", events=["log.entryAdded", "browsingContext.userPromptOpened"]
        )
        self._tab = self.send("browsingContext.create", type="tab")["context"]

    def stop(self) -> int | None:
        self._open.close()
        return super().stop()

    def send(self, method: str, **params: Any) -> Any:
        number = next(self._ids)
        self._socket.send(json.dumps({"id": number, "method": method, "params": params}))
        while (answer := json.loads(self._socket.recv(TIMEOUT_S))).get("id") != number:
            event = answer["params"]
            if event["type"] == "confirm":
                self.questions.append(event["message"])
            elif event["type"] == "javascript":
                self.errors.append(f"{event['text']} {event.get('stackTrace')}")
        if answer["type"] == "error":
            raise RuntimeError(f"{method}: {answer['message']}")
        return answer["result"]

    def in_tab(self, method: str, **params: Any) -> Any:
        return self.send(method, context=self._tab, **params)

    def open(self, address: str, first_script: str, width: int, height: int) -> None:
        self.send("script.addPreloadScript", functionDeclaration=f"() => {{{first_script}}}")
        self.in_tab("browsingContext.setViewport", viewport={"width": width, "height": height})
        self.in_tab("browsingContext.navigate", url=address, wait="interactive")

    def evaluate(self, expression: str) -> Any:
        """Return its value, which must fit in JSON."""
        done = self.send(
            "script.evaluate",
            expression=f"(async () => JSON.stringify((await ({expression})) ?? null))()",
            target={"context": self._tab},
            awaitPromise=True,
        )
        if done["type"] == "exception":
            raise RuntimeError(done["exceptionDetails"]["text"])
        return json.loads(done["result"]["value"])

    def drag(self, *points: tuple[float, float]) -> None:
        """With the mouse. One point makes a click."""
        first, *rest = ({"type": "pointerMove", "x": round(x), "y": round(y)} for x, y in points)
        down, up = ({"type": f"pointer{way}", "button": 0} for way in ("Down", "Up"))
        mouse = {"type": "pointer", "id": "mouse", "actions": [first, down, *rest, up]}
        self.in_tab("input.performActions", actions=[mouse])

    def type(self, text: str) -> None:
        keys = [{"type": f"key{way}", "value": key} for key in text for way in ("Down", "Up")]
        self.in_tab(
            "input.performActions", actions=[{"type": "key", "id": "keys", "actions": keys}]
        )
