"""The HTML page of a passing and of a failing campaign, in a real browser."""

import json
import shlex
import shutil

import pytest

import sorverify
from sorverify._report.page import draw_charts, render_page
from sorverify._report.tally import Tally
from tests.campaign.support import made_up
from tests.support import two_clusters

NAME = '"><img src=x onerror=alert(1)><script>alert(2)</script> $\\frac{$ {{7*7}} 東京'
FILE = "<svg onload=alert(3)>'; $(x).json"
QUIET = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--disable-gpu", "--disable-quic", "--no-first-run"),
]
BROKEN_IMAGES = "[...document.images].filter(image => !image.naturalWidth).length"


@pytest.fixture(scope="module")
def failing(tmp_path_factory):
    folder = tmp_path_factory.mktemp("failing")
    sorverify.save(two_clusters(), folder / FILE)
    (folder / "it's mine.py").write_text("solve = lambda _, epsilon: [(1, epsilon), (4, 1)]")
    (folder / "c.toml").write_text(
        f"""name = {json.dumps(NAME)}
        solvers = [{{ solver = "it's mine.py:solve", name = {json.dumps(NAME)}, ratio = 2 }}]
        epsilons = [0.5, 1, 9]
        [[instances]]
        file = "*.json"
        """
    )
    assert sorverify.run_campaign(folder / "c.toml", folder / "out").failed == 2
    return folder


@pytest.fixture(scope="module")
def browser_page():
    playwright = pytest.importorskip("playwright.sync_api")
    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if program is None:
        pytest.skip("chromium is not on PATH")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program, args=QUIET)
        yield browser.new_page(offline=True, viewport={"width": 360, "height": 700})
        browser.close()


@pytest.fixture
def show(browser_page):
    """Opens a page, which must be whole, quiet, self-contained and no wider than a phone."""

    def open_page(path):
        requests, complaints = [], []
        browser_page.on("request", lambda request: requests.append(request.url))
        browser_page.on("console", lambda message: complaints.append(message.text))
        browser_page.goto(path.as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
        assert complaints == []
        assert browser_page.evaluate(BROKEN_IMAGES) == 0
        assert browser_page.evaluate("document.documentElement.scrollWidth") == 360
        return browser_page

    return open_page


def sections(page):
    return [section.get_attribute("id") for section in page.locator("section").all()]


def test_a_failing_campaign_shows_its_failures_first_and_names_as_text(show, failing):
    page = show(failing / "out" / "report.html")
    assert page.inner_text("#verdict") == "FAIL"
    assert sections(page) == ["failures", "ratios", "trends", "worst", "cases"]
    assert page.locator(".badge").all_inner_texts() == ["fail: coverage", "fail: bound"]
    assert page.locator("#failures img:visible").count() == 2
    assert f"{NAME} on {FILE}" in page.locator("summary").first.inner_text()
    assert page.locator("script, svg, [onerror]").count() == 0


def test_the_printed_command_replays_a_failure(show, failing, cli, monkeypatch):
    command = show(failing / "out" / "report.html").locator("pre").last.inner_text()
    monkeypatch.chdir(failing)
    finished = cli(*shlex.split(command.replace("$OUT", "out"))[1:], "--json")
    assert [finished.json[key] for key in ("verdict", "cost", "bound")] == ["fail", 10, 2]


def test_a_passing_campaign_of_thousands_of_cases_makes_a_small_page(show, tmp_path):
    cases = [made_up(ratio=1 + i / 3000, n=6 + i % 50) for i in range(3000)]
    tally = Tally(cases)
    html = render_page(
        "many",
        tally,
        cases,
        charts=draw_charts(tally),
        instance_of=lambda _: two_clusters(),
        replay=lambda _: [],
    )
    assert len(html) < 500_000
    (tmp_path / "page.html").write_text(html, encoding="utf-8")
    page = show(tmp_path / "page.html")
    assert page.inner_text("h1") == "PASS 3,000 of 3,000 cases pass"
    assert sections(page) == ["ratios", "trends", "worst", "cases"]
    charts = [image.get_attribute("alt") for image in page.locator("#trends img").all()]
    assert charts == ["Ratio and time against n"]
    page.click("#cases summary")
    assert page.locator("#cases tbody tr:visible").count() == 300
