"""Frees the strips that have left a joined light, which would go on playing their slice.

One may be offline when it leaves, and a preset or scene can bring the slice back later. So it is
freed whenever it reports a place from before it left.
"""

from contextlib import suppress

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..agent.source import LightSource, Piece
from .store import SIGNAL_LEFT, JoinedStore, async_get_store


def _lights(store: JoinedStore, agent: LightSource) -> list[str]:
    prefix = f"{agent.id}/"
    return [key.removeprefix(prefix) for key in store.left if key.startswith(prefix)]


def _is_stranded(store: JoinedStore, agent: LightSource, light_id: str) -> bool:
    key, state = f"{agent.id}/{light_id}", agent.states.get(light_id)
    others = {record.epoch for record in store.records.values() if key in record.members}
    epoch = state.epoch if state and agent.online else None
    return epoch is not None and epoch <= store.left[key] and epoch not in others


async def _async_free(agent: LightSource, light_id: str) -> None:
    with suppress(HomeAssistantError):  # it has gone offline, or the agent has it no more
        await agent.async_command(light_id, {"join": None})


@callback
def async_take_back(store: JoinedStore, piece: Piece) -> None:
    """Stop watching the lights that share pixels with a piece that is about to be joined."""
    agent, lights = piece.agent, piece.info.lights
    for light_id in _lights(store, agent):
        if light_id in lights and piece.overlaps(Piece(agent=agent, light=lights[light_id])):
            is_stranded = _is_stranded(store, agent, light_id)
            del store.left[f"{agent.id}/{light_id}"]
            if is_stranded and light_id != piece.light.id:  # only a segment of it may come back
                agent.hass.async_create_task(_async_free(agent, light_id))


async def async_free_leavers(hass: HomeAssistant, entry: ConfigEntry, agent: LightSource) -> None:
    """Watch an agent's lights until its entry unloads."""
    store = await async_get_store(hass)
    unfollow: list[CALLBACK_TYPE] = []
    told: set[str] = set()

    @callback
    def check() -> None:
        stranded = {each for each in _lights(store, agent) if _is_stranded(store, agent, each)}
        for light_id in stranded - told:
            entry.async_create_background_task(hass, _async_free(agent, light_id), "free")
        told.clear()
        told.update(stranded)

    @callback
    def stop() -> None:
        while unfollow:
            unfollow.pop()()

    @callback
    def follow() -> None:
        stop()
        unfollow.extend(agent.async_listen(check, each) for each in _lights(store, agent))
        check()

    entry.async_on_unload(stop)
    entry.async_on_unload(async_dispatcher_connect(hass, SIGNAL_LEFT, follow))
    follow()
