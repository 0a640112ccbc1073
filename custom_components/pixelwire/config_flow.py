"""Adds an agent that MQTT discovered or that is picked from the broker, or a joined light."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import probatio
from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
)
from homeassistant.const import CONF_NAME
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.selector import SelectOptionDict, SelectSelector, SelectSelectorConfig
from homeassistant.helpers.service_info.mqtt import MqttServiceInfo

from .agent.broker import RETAINED_WAIT_S, async_collecting, async_is_online, async_is_reachable
from .agent.models import AgentInfo
from .agent.protocol import MalformedError, ProtocolMismatchError, parse_info
from .const import CONF_AGENT_ID, CONF_MEMBERS, DOMAIN, TOPIC_ROOT
from .devices.removal import async_remove_agent
from .joined import form as joining
from .options import PixelwireOptionsFlow
from .wording.markdown import as_text

INFO_TOPICS = f"{TOPIC_ROOT}/+/info"
SEARCH_S = RETAINED_WAIT_S
CONF_JOIN = "join"
CONF_REMOVE = "remove"


def _strip_names(info: AgentInfo) -> str:
    return ", ".join(strip.name for strip in info.strips.values())


class PixelwireConfigFlow(ConfigFlow, domain=DOMAIN):
    """An agent's entry holds only its id, and a joined light's holds its members."""

    VERSION = 1
    MINOR_VERSION = 1

    _discovered: AgentInfo

    @classmethod
    @callback
    def async_supports_options_flow(cls, config_entry: ConfigEntry) -> bool:
        return CONF_AGENT_ID in config_entry.data

    @staticmethod
    @callback
    def async_get_options_flow(config_entry: ConfigEntry) -> PixelwireOptionsFlow:
        return PixelwireOptionsFlow()

    async def async_step_mqtt(self, discovery_info: MqttServiceInfo) -> ConfigFlowResult:
        agent_id = discovery_info.topic.split("/")[1]
        if not discovery_info.payload:  # it has been removed, or has a new id
            for offer in self._async_in_progress(match_context={"unique_id": agent_id}):
                self.hass.config_entries.flow.async_abort(offer["flow_id"])
        try:
            self._discovered = parse_info(agent_id, discovery_info.payload)
        except ProtocolMismatchError:
            return self.async_abort(reason="protocol_mismatch")
        except MalformedError:
            return self.async_abort(reason="invalid_discovery_info")
        await self.async_set_unique_id(agent_id)
        self._abort_if_unique_id_configured()
        self.context["title_placeholders"] = {"name": agent_id}
        return self._offer(offline=False)

    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        agent_id = self._discovered.id
        if user_input is None:  # the user has opened the offer
            return self._offer(offline=not await async_is_online(self.hass, agent_id))
        if not user_input.get(CONF_REMOVE):
            return self._create(agent_id)
        await self.async_set_unique_id(None)  # or the removal would end this dialog as an offer
        try:
            await async_remove_agent(self.hass, agent_id)
        except HomeAssistantError as error:
            return self.async_abort(
                reason="not_removed", description_placeholders={"cause": str(error)}
            )
        return self.async_abort(reason="removed")

    def _offer(self, *, offline: bool) -> ConfigFlowResult:
        remove = probatio.Schema({probatio.Optional(CONF_REMOVE, default=False): bool})
        return self.async_show_form(
            step_id="confirm",
            data_schema=remove if offline else None,
            description_placeholders={
                "agent": as_text(self._discovered.id),
                "strips": as_text(_strip_names(self._discovered)),
            },
        )

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        if user_input is not None and user_input.get(CONF_JOIN):
            return await self.async_step_join()
        if user_input is not None:
            await self.async_set_unique_id(user_input[CONF_AGENT_ID], raise_on_progress=False)
            self._abort_if_unique_id_configured()
            return self._create(user_input[CONF_AGENT_ID])
        if not await async_is_reachable(self.hass):
            return self.async_abort(reason="mqtt_unavailable")

        agents = await self._async_search()
        for agent_id in self._async_current_ids(include_ignore=False):
            agents.pop(agent_id or "", None)
        options = [
            SelectOptionDict(value=agent_id, label=f"{agent_id} ({_strip_names(info)})")
            for agent_id, info in sorted(agents.items())
            if info
        ]
        can_join = len(joining.async_candidates(self.hass)) > 1
        if not options and can_join:
            return await self.async_step_join()
        if not options:
            return self.async_abort(reason="protocol_mismatch" if agents else "no_agents")
        field = probatio.Required(CONF_AGENT_ID, default=options[0]["value"])
        selector = SelectSelector(SelectSelectorConfig(options=options))
        fields: dict[Any, Any] = {field: selector}
        if can_join:
            fields[probatio.Optional(CONF_JOIN, default=False)] = bool
        return self.async_show_form(step_id="user", data_schema=probatio.Schema(fields))

    async def async_step_reconfigure(self, _: dict[str, Any] | None = None) -> ConfigFlowResult:
        entry = self._get_reconfigure_entry()
        if CONF_MEMBERS not in entry.data:
            return self.async_abort(reason="nothing_to_reconfigure")
        return self._ask_to_join(joining.async_to_answers(self.hass, entry.title, entry.data), {})

    async def async_step_join(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        if user_input is None:
            return self._ask_to_join({}, {})
        if errors := joining.async_check(self.hass, user_input, self._joined):
            return self._ask_to_join(user_input, errors)
        title = user_input[CONF_NAME].strip()
        data = joining.async_to_data(self.hass, user_input, self._joined)
        if self.source == SOURCE_RECONFIGURE:
            entry = self._get_reconfigure_entry()
            return self.async_update_reload_and_abort(entry, title=title, data=data)
        return self.async_create_entry(title=title, data=data)

    @property
    def _joined(self) -> Mapping[str, Any]:
        return self._get_reconfigure_entry().data if self.source == SOURCE_RECONFIGURE else {}

    def _ask_to_join(self, answers: dict[str, Any], errors: dict[str, str]) -> ConfigFlowResult:
        schema = joining.async_schema(self.hass, self._joined)
        schema = self.add_suggested_values_to_schema(schema, answers)
        return self.async_show_form(step_id="join", data_schema=schema, errors=errors)

    async def _async_search(self) -> dict[str, AgentInfo | None]:
        """Collect the retained info of every agent; None for one that speaks another protocol."""
        agents: dict[str, AgentInfo | None] = {}
        async with async_collecting(self.hass, INFO_TOPICS, encoding="utf-8") as heard:
            await asyncio.sleep(SEARCH_S)
        for topic, payload in heard:
            agent_id = topic.split("/")[1]
            with suppress(MalformedError):
                try:
                    agents[agent_id] = parse_info(agent_id, payload)
                except ProtocolMismatchError:
                    agents[agent_id] = None
        return agents

    def _create(self, agent_id: str) -> ConfigFlowResult:
        return self.async_create_entry(title=agent_id, data={CONF_AGENT_ID: agent_id})
