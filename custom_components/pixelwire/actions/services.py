"""The `pixelwire.*` actions. Each targets lights, and acts once on each strip."""

from functools import partial
from typing import Any

import probatio
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, SupportsResponse, callback
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers.service import async_register_batched_platform_entity_service

from .. import extras
from ..agent import scene_attribute
from ..agent.fields import to_agent_keys
from ..const import DOMAIN, PALETTE_ACTIONS, PRESET_ACTIONS
from ..entity import PixelwireEntity
from ..wording.errors import async_run_all, translated_refusal
from .invalid import WordedSchema
from .presets import async_transfer
from .schemas import SCHEMAS
from .targets import async_open_groups, covered

SCREEN_ACTIONS = {"show_message", "show_image"}
ADMIN_ACTIONS = {"configure"}
STRIP_ACTIONS = PRESET_ACTIONS | PALETTE_ACTIONS | ADMIN_ACTIONS
STEPS = ("speed_step", "intensity_step")
# The actions and fields that an older agent lacks, and the feature by which it says so.
FEATURES = {name: name for name in ("colors", "configure", "message_id", "off_after")}
FEATURES |= {name: name for name in ("look", "rename_preset")}
FEATURES |= dict.fromkeys(PALETTE_ACTIONS, "palettes") | {"colors_from": "colors"}
FEATURES |= dict.fromkeys(STEPS, "steps")
FEATURES |= dict.fromkeys(("size", "gap", "background", "paused"), "calm")
ACTION_FEATURES = {  # by action, as other actions have always had fields of these names
    "progress": dict.fromkeys(
        ("min", "max", "colors", "thresholds", "reverse", "transition"), "gauge"
    ),
    "show_message": dict.fromkeys(("icon", "media", "path"), "icons"),
}
RESPONSES = {"export_presets": SupportsResponse.ONLY, "import_presets": SupportsResponse.OPTIONAL}
MAX_ICON_PIXELS = 64  # of a side


def _need_features(entity: PixelwireEntity, call: ServiceCall) -> None:
    features = FEATURES | ACTION_FEATURES.get(call.service, {})
    for name in (call.service, *map(str, call.data)):
        if name in features and not entity.agent.can(features[name]):
            agents = (piece.agent for piece in entity.agent.pieces(entity.light))
            old = next((each for each in agents if not each.can(features[name])), entity.agent)
            raise translated_refusal("agent_too_old", agent=old.id, name=name)


def _is_screen(entity: PixelwireEntity) -> bool:
    return entity.strip.grid is not None and not entity.light.is_segment


def _is_for_strip(entity: PixelwireEntity, call: ServiceCall) -> bool:
    info, preset = entity.agent.info, call.data.get("preset")
    is_saved = preset and not (info and info.is_ready_look(entity.strip.id, preset))
    return call.service in STRIP_ACTIONS or "playlist" in call.data or bool(is_saved)


def _once_each(entities: list[PixelwireEntity], call: ServiceCall) -> list[PixelwireEntity]:
    """Choose the lights to act on, so that no pixel or strip gets the action twice."""
    if call.service in SCREEN_ACTIONS:
        if not any(map(_is_screen, entities)):
            raise translated_refusal("not_a_matrix", entity_id=entities[0].entity_id)
        return list(filter(_is_screen, entities))
    inner = covered(entities)
    widest = [each for each in entities if each.light.unique_id not in inner]
    owners = {e.strip.device_id if _is_for_strip(e, call) else e.light.unique_id: e for e in widest}
    return list(owners.values())


async def _async_pass_on(entity: PixelwireEntity, call: ServiceCall) -> None:
    await entity.async_action(call.service, **to_agent_keys(call.data))


async def _async_tell_each_agent(entities: list[PixelwireEntity], call: ServiceCall) -> None:
    """Once each, however many of the lights it has a part in."""
    pieces = [piece for each in entities for piece in each.agent.pieces(each.light)]
    lights = {piece.agent: piece.light.id for piece in pieces if piece.agent.online}
    fields = to_agent_keys(call.data)
    await async_run_all(agent.async_action(lights[agent], call.service, fields) for agent in lights)


async def _async_paint(entity: PixelwireEntity, call: ServiceCall) -> None:
    async with entity.by_hand({"state": "ON", "effect": "Painting"}):
        await _async_pass_on(entity, call)


def _is_partly_lit(entity: PixelwireEntity) -> bool:
    info, states = entity.agent.info, entity.agent.states
    segments = info.segments(entity.light.id) if info else ()
    return {states[each.id].on for each in segments if each.id in states} == {True, False}


async def _async_cover_colors(
    entity: PixelwireEntity, source: str, names_effect: bool
) -> dict[str, Any]:
    """The commonest colour is the light's own too, unless that would stop its effect."""
    if not (colors := await extras.async_call(entity.hass, "cover_art", "async_colors", source)):
        return {}
    shown, info = entity.reported.effect or "off", entity.agent.info
    tinted = info and shown in info.effects and "color" in info.effects[shown].controls
    return {"colors": colors} | (
        {"color": colors[0]} if names_effect or tinted or shown == "off" else {}
    )


async def _async_set_look(entity: PixelwireEntity, call: ServiceCall) -> None:
    command = to_agent_keys(call.data)
    turn_on = command.pop("turn_on", True)
    command |= scene_attribute.read({"look": command.get("look")}) or {}  # the light's attribute
    if source := command.pop("colors_from", None):
        command = await _async_cover_colors(entity, source, "effect" in command) | command
    if _is_for_strip(entity, call):  # a preset says for itself which segments are on
        async with entity.by_hand(command, entity.strip.id):
            await entity.agent.async_command(entity.strip.id, command)
        return
    # These keys don't turn the light on: one that ends a text, a pause and a sleep timer.
    quiet = {key for key, value in command.items() if key in ("off_after", "paused") or value == ""}
    if _is_partly_lit(entity):  # nor does slowing or stopping an effect: dark segments stay dark
        quiet |= command.keys() & {"speed", "intensity", "size", "gap", "background", *STEPS}
        quiet |= {"effect"} if command.get("effect") == "off" else set()
    if turn_on and (not quiet or command.keys() - quiet - {"transition"}):
        command["state"] = "ON"
    await entity.async_set_look(**command)


async def _async_show_image(entity: PixelwireEntity, call: ServiceCall) -> None:
    grid = entity.strip.grid
    assert grid
    # An older agent takes only what fits in one message.
    room = None if entity.agent.can("parts") else entity.connection.room(entity.light.id)
    wanted = to_agent_keys(call.data), (grid.width, grid.height), room
    fields = await extras.async_call(call.hass, "pictures", "async_image_fields", *wanted)
    await entity.async_action("image", **fields)


async def _async_show_message(entity: PixelwireEntity, call: ServiceCall) -> None:
    fields, grid = to_agent_keys(call.data), entity.strip.grid
    assert grid
    if fields.keys() & {"media", "path"}:
        side = min(grid.width, grid.height, MAX_ICON_PIXELS)
        wanted = fields | {"fit": "contain"}, (side, side), None
        fields = await extras.async_call(call.hass, "pictures", "async_image_fields", *wanted)
    await entity.async_action("message", **fields)


HANDLERS = {
    "set_look": _async_set_look,
    "paint": _async_paint,
    "show_message": _async_show_message,
    "show_image": _async_show_image,
}


async def _async_run(entities: list[PixelwireEntity], call: ServiceCall) -> dict[str, Any] | None:
    if call.service in ADMIN_ACTIONS and (user_id := call.context.user_id):
        user = await call.hass.auth.async_get_user(user_id)
        if not (user and user.is_admin):
            raise Unauthorized(context=call.context)
    for entity in entities:
        entity.async_set_context(call.context)
    if call.service in RESPONSES:
        return await async_transfer(entities, call)
    chosen = _once_each(entities, call)
    for entity in chosen:
        _need_features(entity, call)
        if _is_for_strip(entity, call):
            await entity.async_require_strip()
    if call.service in PALETTE_ACTIONS:
        await _async_tell_each_agent(chosen, call)
    else:
        handler = HANDLERS.get(call.service, _async_pass_on)
        await async_run_all(handler(entity, call) for entity in chosen)
    return None


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, fields in SCHEMAS.items():
        schema = probatio.All(WordedSchema(fields), partial(async_open_groups, hass))
        async_register_batched_platform_entity_service(
            hass,
            DOMAIN,
            name,
            entity_domain=Platform.LIGHT,
            func=_async_run,
            schema=schema,
            supports_response=RESPONSES.get(name, SupportsResponse.NONE),
        )
