"""The one repair that Home Assistant can carry out itself: removing an agent that has gone."""

from typing import Any

import probatio
from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from .devices.removal import async_remove_agent


class RemoveAgentFlow(RepairsFlow):
    def __init__(self, agent_id: str) -> None:
        self._agent_id = agent_id

    async def async_step_init(self, _: dict[str, Any] | None = None) -> RepairsFlowResult:
        return self.async_show_form(
            step_id="confirm",
            data_schema=probatio.Schema({}),
            description_placeholders={"agent": self._agent_id},
        )

    async def async_step_confirm(self, user_input: dict[str, Any] | None) -> RepairsFlowResult:
        if user_input is None:
            return await self.async_step_init()
        try:
            await async_remove_agent(self.hass, self._agent_id)
        except HomeAssistantError as error:
            return self.async_abort(
                reason="not_removed", description_placeholders={"cause": str(error)}
            )
        return self.async_create_entry(data={})


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any] | None
) -> RepairsFlow:
    """An issue's id ends with its subject, which here is the agent's id."""
    return RemoveAgentFlow(issue_id.partition(":")[2])
