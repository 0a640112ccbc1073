"""Fetches a file that was uploaded in a dialog."""

from base64 import b64encode

from homeassistant.components.file_upload import process_uploaded_file
from homeassistant.core import HomeAssistant

from ..wording.errors import translated_refusal

MAX_BYTES = 1 << 20  # the largest file that an agent reads


def _read(hass: HomeAssistant, file_id: str) -> dict[str, str]:
    try:
        with process_uploaded_file(hass, file_id) as path, path.open("rb") as file:
            # One byte more lets the agent say that it is too large.
            return {"base64": b64encode(file.read(MAX_BYTES + 1)).decode()}
    except ValueError:
        raise translated_refusal("upload_gone") from None


async def async_content(hass: HomeAssistant, file_id: str) -> dict[str, str]:
    """Return the file as the `content` of a map or palette, and delete it."""
    return await hass.async_add_executor_job(_read, hass, file_id)
