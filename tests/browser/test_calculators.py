"""The site's calculators, without Python in the browser."""

import base64

import pytest
from playwright.sync_api import expect
from support.calculator_page import SiteCalculator, another_setting, write_page
from support.specimen import specimen

from actuarial_edu.calculators import _registry
from actuarial_edu.publishing._calculators import views_script
from actuarial_edu.publishing._python import FOLDER


@pytest.mark.parametrize("name", _registry.names())
def test_a_slider_of_each_calculator_gives_the_librarys_numbers(page, site, name):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    calculator = _registry.load(name)
    shown = SiteCalculator.open(page, site.url, calculator)
    shown.expect()
    control, value = another_setting(calculator)
    shown.slide(control, value)
    shown.expect(**{control: value})
    expect(shown.root.get_by_role("img")).to_have_count(len(calculator(**{control: value}).charts))
    assert [url for url in requests if "/python/" in url or "worker" in url] == []
    assert page.errors == page.outside == []
    script = (site.folder / FOLDER / "views" / f"{name}.js").read_text()
    assert len(base64.b64decode(script.split('"')[1])) < 400_000


@pytest.fixture(scope="module")
def specimen_url(tmp_path_factory):
    """A page with the specimen far down it, opened from disk: so there is no server, and no Python."""
    folder = tmp_path_factory.mktemp("specimen")
    page = write_page(folder, [specimen])
    (folder / FOLDER / "views").mkdir()
    (folder / FOLDER / "views/specimen.js").write_bytes(views_script(specimen))
    return page.as_uri()


@pytest.fixture
def shown(page, specimen_url):
    page.goto(specimen_url)
    return SiteCalculator(page, specimen)


def test_the_first_view_needs_no_script(browser, specimen_url):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(specimen_url)
        assert page.locator("dd").all_inner_texts() == ["1,215.51", "∞", "—"]


def test_the_grid_loads_when_the_reader_comes_near(page, shown):
    grid = page.locator('script[src$="views/specimen.js"]')
    expect(shown.root.get_by_role("img")).to_have_count(2)
    expect(grid).to_have_count(0)
    shown.root.scroll_into_view_if_needed()
    expect(grid).to_have_count(1)


def test_every_control_works_by_keyboard(page, shown):
    for key in ("Tab", "Tab", "ArrowDown"):
        page.keyboard.press(key)
    shown.expect(kind="capped")
    for key in ("Tab", "Tab", "Home", "Tab", "Tab", "ArrowRight", "Tab", "Tab", "End"):
        page.keyboard.press(key)
    expect(shown.numbers.first).to_have_text("1,500.00")
    expect(shown.field("rate")).to_have_attribute("aria-valuetext", "7.5%")
    shown.slide("cap", float("inf"))
    shown.expect(rate=0.075, years=10)
    shown.root.get_by_role("button", name="Reset").press("Enter")
    shown.expect()
    expect(shown.field("cap")).to_be_hidden()


def test_an_error_of_the_library_is_a_sentence_and_texts_stay_text(page, shown):
    expect(shown.root).to_contain_text("Savings <b>grow</b>")
    expect(shown.root.get_by_role("cell", name="<paid>")).to_have_count(5)
    shown.slide("rate", 0)
    expect(shown.result).to_have_text("Money never doubles at a rate of 0 <i>.")
    shown.slide("rate", 0.1)
    expect(shown.numbers.first).to_have_text("1,464.10")
    assert page.errors == []


def test_typed_text_is_read_as_python_reads_it(shown):
    shown.field("kind").select_option("capped")
    for name, text in [
        ("rate", "7,5"),
        ("rate", " 2.5 %"),
        ("years", "1e1"),
        ("cap", "1,500"),
        ("cap", "inf"),
    ]:
        shown.enter(name, text)
        control = specimen.controls[name]
        expect(shown.box(name)).to_have_value(control._text(control._read(text)))
        expect(shown.root).to_have_attribute("data-state", "ready")
    shown.expect(rate=0.025, years=10)


def test_bad_typed_text_is_a_sentence(shown):
    for text in ("", "four", "-2", "11", "2.5", "NaN", "0x4", "inf"):
        shown.enter("years", text)
        expect(shown.result).to_have_text("Years must be a whole number from 2 to 10.")
        expect(shown.box("years")).to_have_attribute("aria-invalid", "true")
        shown.slide("years", 2)
        shown.slide("years", 6)
        shown.expect(years=6)


def test_no_result_stands_beside_a_half_typed_value(shown):
    shown.box("rate").fill("6.1")
    assert shown.result.text_content() == "Press Enter to calculate."


def test_the_pointer_reads_the_curves(page, shown):
    chart = shown.root.get_by_role("img").first
    chart.hover(position={"x": chart.bounding_box()["width"] - 30, "y": 100})
    expect(shown.root.locator(".chart-tip").first).to_contain_text("Interest ≈ 215.5")


def test_charts_fit_a_phone_and_follow_the_theme(page, shown):
    page.set_viewport_size({"width": 375, "height": 700})
    shown.slide("years", 10)
    shown.expect(years=10)
    page.wait_for_function("document.querySelector('svg').viewBox.baseVal.width < 340")
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    curve = shown.root.locator("path.dashed")
    expect(curve).to_have_css("stroke", "rgb(0, 114, 178)")
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    expect(curve).to_have_css("stroke", "rgb(92, 179, 238)")
