"""What HACS's default list and hassfest ask of the repository."""

from testbed.bootstrap.steps import CHECKOUT

COMPONENT = CHECKOUT / "custom_components/pixelwire"


def test_the_components_manifest_is_the_only_one():
    assert list(CHECKOUT.glob("[!.]*/**/*manifest.json")) == [COMPONENT / "manifest.json"]


def test_the_brand_folder_has_only_pictures_that_home_assistant_serves():
    assert {path.name for path in (COMPONENT / "brand").iterdir()} == {"icon.png", "icon@2x.png"}
