"""The entry's Configure dialog, as the frontend drives it, down to the wire."""

FLOWS = "api/config/config_entries/options/flow"
RED, DARK = "00 FF 00", "00 00 00"


def test_a_longer_strip_with_another_color_order_is_found_out(ha, start_agent):
    agent = start_agent({"name": "Desk", "pixels": 8, "chip": "ws2812b", "transition": 0})
    wire = agent.strip("Desk")
    ha.call("light.turn_on", "light.desk", rgb_color=[255, 0, 0], brightness=255)
    (entry,) = (each for each in ha.entries() if each["title"] == agent.id)
    flow = f"{FLOWS}/{ha.api.rest('POST', FLOWS, {'handler': entry['entry_id']})['flow_id']}"

    def answer(*answers):
        for each in answers:
            step = ha.api.rest("POST", flow, {"next_step_id": each} if type(each) is str else each)
        return step

    answer("length")
    wire.wait_for(lambda frame: len(frame.pixels) > 12 and frame.pixels[11] != DARK)
    answer({"pixels": 12}, "keep_count")
    wire.wait_for([RED] * 12)

    refused = answer("segments", {"name": "Tip", "start": 10, "pixels": 3})
    assert refused["errors"] == {"pixels": "refused_segment_past_end"}
    assert refused["description_placeholders"]["segment"] == '"Tip"'
    answer({"pixels": 2})
    ha.wait_for_state("light.desk_tip", "on")

    # A strip that takes RGB shows green for GRB's red, and red for its green.
    for last, red in (("strip", RED), ("keep_order", "FF 00 00")):
        answer("order", "saw_green", "saw_red")
        wire.wait_for(["40 00 00"] * 12)  # a pattern has a quarter of the light
        answer(last)
        wire.wait_for([red] * 12)
    answer("length")
    ha.api.rest("DELETE", flow)
    wire.wait_for(["FF 00 00"] * 12)
