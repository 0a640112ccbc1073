"""Says sentences to Assist in five languages, and counts the right, missed and wrong results."""

import argparse
import statistics
import tempfile
from collections import Counter
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from benchmarks.voice.home import AGENT, FIRST, FIRST_BRIGHTNESS, LIGHTS, Home, Result
from benchmarks.voice.sets import HOUSE, SETS, sentences, transcripts
from testbed.agent import Agent
from testbed.bootstrap.steps import CHECKOUT
from testbed.broker.mosquitto import Mosquitto
from testbed.home_assistant import HomeAssistant
from testbed.home_assistant.folder import add_integration

VERDICTS = ("right", "missed", "wrong")
MANY_LIGHTS = 60
MANY_OTHERS = 300


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark voice", description=__doc__)
    parser.add_argument("--sets", nargs="*", choices=SETS, default=SETS)
    parser.add_argument("--languages", nargs="*", choices=HOUSE["languages"])
    parser.add_argument("--no-speech", action="store_true", help="needs no models")
    parser.add_argument("--no-cost", action="store_true")
    parser.add_argument("--show", action="store_true", help="list what was not right")
    options = parser.parse_args()

    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        broker = stack.enter_context(Mosquitto(folder))
        ha = HomeAssistant(folder / "ha", broker, configuration={"voice_probe": None})
        add_integration(ha.folder, CHECKOUT / "tests/e2e/voice_probe")
        stack.enter_context(ha)

        def add_agent(config: Mapping[str, Any]) -> None:
            agent = stack.enter_context(Agent(folder / config["id"], broker, config, capture=False))
            ha.set_up_component(agent.id)
            ha.wait_for_lights(agent.id, agent.light_count, "pixelwire", 120)

        add_agent(AGENT)
        home = Home(ha)
        print("Model-written sentences   Count   Right  Missed   Wrong")
        for language in options.languages or HOUSE["languages"]:
            home.speak(language)
            for name in options.sets:
                cases = sentences(name, language)
                report(home, f"{language} {name}", list(cases.items()), options.show)
                if language == "en" and not options.no_speech:
                    heard = transcripts()
                    spoken = [(heard[sentence], outcome) for sentence, outcome in cases.items()]
                    report(home, f"en {name}, spoken", spoken, options.show)
        if not options.no_cost:
            add_agent(many_lights())
            report_cost(ha, home)
        print(f"{len(ha.complaints())} errors from Pixelwire logged", *ha.complaints()[:3])


def report(home: Home, title: str, cases: list[tuple[str, Any]], show: bool) -> None:
    counts: Counter[str] = Counter()
    for sentence, outcome in cases:
        result = home.say(sentence, outcome.get("in") if isinstance(outcome, dict) else None)
        counts[verdict := judge(outcome, result)] += 1
        if show and verdict != "right":
            who = "Pixelwire" if result.taken else "Home Assistant"
            print(f"    {verdict}: {sentence} -> {who}: {result.answer} {result.changes or ''}")
        counts["not ours"] += verdict == "wrong" and not result.taken
    if cases:
        shares = "".join(f"{counts[each] / len(cases):8.1%}" for each in VERDICTS)
        note = f"  ({counts['not ours']} of them by Home Assistant)" if counts["not ours"] else ""
        print(f"{title:<25}{len(cases):6}{shares}{note}")


def judge(outcome: Any, result: Result) -> str:
    if outcome == "theirs":
        return "wrong" if result.taken else "right"
    wanted = {} if outcome == "nothing" else {k: v for k, v in outcome.items() if k != "in"}
    answers = wanted.pop("answer", [""])
    if wanted.keys() == result.changes.keys() and all(
        fits(wanted[strip], changes) for strip, changes in result.changes.items()
    ):
        return "right" if any(str(each) in result.answer for each in answers) else "missed"
    return "wrong" if result.changes else "missed"


def fits(wanted: Mapping[str, Any], changes: Mapping[str, Any]) -> bool:
    first: dict[str, Any] = FIRST | {"brightness": FIRST_BRIGHTNESS}

    def is_wanted(key: str, value: Any) -> bool:
        now = changes.get(key, first.get(key))
        if value in ("more", "less"):
            return bool(now > first[key] if value == "more" else now < first[key])
        return key in changes if value == "other" else bool(now == value)

    return changes.keys() <= wanted.keys() and all(
        any(is_wanted(key, each) for each in (values if isinstance(values, list) else [values]))
        for key, values in wanted.items()
    )


def many_lights() -> dict[str, Any]:
    count = MANY_LIGHTS - len(LIGHTS) - 1
    segments = [{"name": f"Step {n}", "start": n, "pixels": 1} for n in range(count)]
    strip = {"name": "Stairs", "pixels": count, "chip": "ws2812b", "segments": segments}
    return {"id": "many", "strips": [strip]}


def report_cost(ha: HomeAssistant, home: Home) -> None:
    command = ha.api.command
    for n in range(MANY_OTHERS):
        command("voice_probe/add", entity_id=f"switch.s{n}", name=f"Socket {n}", area_id=None)
    print(
        f"\nCPU time in the event loop, with {MANY_LIGHTS} lights and {MANY_OTHERS} more entities"
    )
    times: dict[str, list[float]] = {"A sentence that is not ours": [], "One of ours": []}
    for language in HOUSE["languages"]:
        home.speak(language)
        for sentence, outcome in sentences("tuning", language).items():
            kind = list(times)[outcome != "theirs"]
            times[kind].append(command("voice_probe/cost", text=sentence))
    times["The longest step after a rename"] = [
        command("voice_probe/rename", entity_id="light.stairs", name=f"Steps {n}") for n in range(5)
    ]
    for kind, seconds in times.items():
        median, most = statistics.median(seconds) * 1000, max(seconds) * 1000
        print(f"{kind:<33}{median:5.1f} ms (median), {most:5.1f} ms at most")


if __name__ == "__main__":
    main()
