"""`pixelwire.show_image` finds, decodes and scales a picture, or says why it can't."""

import io
import os
import random
import threading
from base64 import b64decode

import pytest
from homeassistant.components import media_source
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from PIL import Image

from custom_components.pixelwire.actions import pictures
from custom_components.pixelwire.actions.pictures import load_picture

COLORS = {"R": (255, 0, 0), "G": (0, 255, 0), "B": (0, 0, 255), ".": (0, 0, 0)}


def drawn(*rows):
    image = Image.new("RGB", (len(rows[0]), len(rows)))
    image.putdata([COLORS[letter] for row in rows for letter in row])
    return image


@pytest.fixture
def saved(tmp_path):
    def saved(name, first, *others, **options):
        if others:
            options |= {"save_all": True, "append_images": others}
        first.save(tmp_path / name, **options)
        return tmp_path / name

    return saved


def refusal(path, size=(4, 2)):
    with pytest.raises(ServiceValidationError) as caught:
        load_picture(path, size, "contain")
    return caught.value.translation_key


@pytest.mark.parametrize(
    ("source", "fit", "expected"),
    [
        (["RG", "BR"], "contain", [".RG.", ".BR."]),
        (["RG", "BR"], "stretch", ["RRGG", "BBRR"]),
        (["RRRR", "GGGG", "BBBB", "RRRR"], "cover", ["GGGG", "BBBB"]),
        (["RG"], "contain", ["RRGG", "RRGG"]),
    ],
)
def test_a_picture_is_fitted_to_the_matrix(saved, source, fit, expected):
    picture = load_picture(saved("a.png", drawn(*source)), (4, 2), fit)
    assert picture.frames == [drawn(*expected).tobytes()]


def test_transparency_is_black_and_sixteen_bit_grey_is_scaled(saved):
    half = saved("a.png", Image.new("RGBA", (1, 1), (255, 0, 0, 128)))
    grey = saved("b.png", Image.new("I;16", (1, 1), 0x4040))
    assert load_picture(half, (1, 1), "cover").frames == [bytes([128, 0, 0])]
    assert load_picture(grey, (1, 1), "cover").frames == [bytes([0x40] * 3)]


def test_a_photo_is_turned_upright_and_averaged(saved):
    exif = Image.Exif()
    exif[0x0112] = 6  # to be turned clockwise, which brings the left side to the top
    photo = drawn("RB").resize((640, 320), Image.Resampling.NEAREST)
    (frame,) = load_picture(saved("a.jpg", photo, exif=exif), (1, 2), "contain").frames
    assert list(frame) == pytest.approx([255, 0, 0, 0, 0, 255], abs=12)


def test_a_phones_second_picture_is_not_an_animation(saved):
    path = saved("a.jpg", drawn("R"), drawn("G"), format="MPO")
    assert len(load_picture(path, (1, 1), "contain").frames) == 1


def test_a_gif_keeps_its_frames_and_is_timed_as_in_a_browser(saved):
    path = saved("a.gif", drawn("RG"), drawn("GB"), drawn("BR"), duration=[250, 10, 20])
    picture = load_picture(path, (2, 1), "contain")
    assert picture.frames == [drawn(row).tobytes() for row in ("RG", "GB", "BR")]
    assert picture.delays_ms == [250, 100, 20]


def test_each_limit_is_a_refusal(saved, tmp_path):
    def animation(count):
        return saved("a.gif", *(drawn("RG"[number % 2]) for number in range(count)))

    assert len(load_picture(animation(256), (4, 2), "contain").frames) == 256
    assert refusal(animation(257)) == "image_too_many_frames"
    assert refusal(animation(22), (128, 128)) == "image_too_many_frames"  # 21 fit in 1 MiB
    assert refusal(saved("a.png", Image.new("1", (4001, 4000)))) == "image_too_many_pixels"
    # A GIF's header can claim any size.
    huge = bytearray(animation(2).read_bytes())
    huge[6:10] = b"\xff" * 4
    (tmp_path / "b.gif").write_bytes(huge)
    assert refusal(tmp_path / "b.gif") == "image_too_many_pixels"
    os.truncate(tmp_path / "a.png", 20 * 2**20 + 1)
    assert refusal(tmp_path / "a.png") == "image_file_too_large"


def test_what_is_no_picture_is_a_refusal(saved, tmp_path):
    os.mkfifo(tmp_path / "pipe.png")
    assert refusal(tmp_path / "pipe.png") == refusal(tmp_path / "none.png") == "image_not_found"
    assert refusal(saved("a.png", drawn("R"), format="BMP")) == "image_format"
    cut = saved("b.png", Image.effect_noise((64, 64), 50))
    os.truncate(cut, 500)
    assert refusal(cut) == "image_unreadable"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", ["PNG", "JPEG", "GIF"])
def test_a_damaged_file_gives_a_picture_or_a_refusal(tmp_path, monkeypatch, kind):
    monkeypatch.setattr(pictures, "MAX_MEGAPIXELS", 0.1)
    sound = io.BytesIO()
    frames = {} if kind == "JPEG" else {"save_all": True, "append_images": [drawn("GB", "BR")]}
    drawn("RG", "BR").save(sound, kind, **frames)
    chance, path, refused = random.Random(1), tmp_path / "damaged", 0
    for _ in range(400):
        data = bytearray(sound.getvalue())
        data[chance.randrange(len(data))] = chance.randrange(256)
        path.write_bytes(data[: chance.choice([None, chance.randrange(len(data))])])
        try:
            assert {len(frame) for frame in load_picture(path, (4, 2), "cover").frames} == {24}
        except ServiceValidationError:
            refused += 1
    assert 0 < refused < 400


async def test_a_file_from_the_library_or_an_allowed_path_is_decoded_off_the_loop(
    hass, agent, call, saved, tmp_path, monkeypatch
):
    hass.config.media_dirs = {"local": str(tmp_path)}
    hass.config.allowlist_external_dirs = {str(tmp_path)}
    assert await async_setup_component(hass, "media_source", {})
    path = saved("a.gif", drawn("RG"), drawn("GB"), duration=50)
    media_id = "media-source://media_source/local/a.gif"
    threads, real_open = [], Image.open

    def watched_open(*arguments, **options):
        threads.append(threading.current_thread())
        return real_open(*arguments, **options)

    monkeypatch.setattr(Image, "open", watched_open)
    picked = {"media_content_id": media_id, "media_content_type": "image/gif", "metadata": {}}
    for source in ({"path": str(path)}, {"media": media_id}, {"media": picked}):
        await call("pixelwire.show_image", "light.panel", duration=0, **source)
        _, message = agent.actions.pop()
        assert [b64decode(frame) for frame in message.pop("frames")] == [
            drawn(*[row] * 4).tobytes() for row in ("RRRRGGGG", "GGGGBBBB")
        ]
        assert message == {"action": "image", "delays_ms": [50, 50], "duration": 0}
    assert len(threads) == 3
    assert threading.current_thread() not in threads


async def test_nothing_outside_the_allowed_folders_is_read(
    hass, agent, call, saved, tmp_path, monkeypatch
):
    allowed = tmp_path / "allowed"
    allowed.mkdir()
    hass.config.allowlist_external_dirs = {str(allowed)}
    (allowed / "link.png").symlink_to(saved("private.png", drawn("R")))

    async def refused(cause, **fields):
        with pytest.raises(ServiceValidationError, match=cause):
            await call("pixelwire.show_image", "light.panel", **fields)

    for path in ("private.png", "allowed/../private.png", "allowed/link.png", "allowed/\0"):
        await refused("not in an allowed folder", path=f"{tmp_path}/{path}")
    await refused("Choose a picture")
    await refused("Could not read nonsense", media="nonsense")

    async def a_stream(*_):
        return media_source.PlayMedia("/api/camera_proxy_stream/camera.door", "image/jpeg")

    monkeypatch.setattr(media_source, "async_resolve_media", a_stream)
    await refused("not a file on this machine", media="media-source://camera/camera.door")
    assert agent.actions == []
