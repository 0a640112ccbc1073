"""An agent's devices and repairs, and their handover from the MQTT integration."""
