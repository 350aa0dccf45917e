"""Opens the HTML reports in Chromium, and checks what they show.

Usage: pages.py results FOLDER | awkward PROGRAM
"""

import contextlib
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import awkward
from chromium import Browser, find_chromium

SKIPPED = 77
PHONE = 360
UNFOLD = "document.querySelectorAll('details').forEach(part => part.open = true)"

# Text of a plot that is cut off at its edge.
CLIPPED = """[...document.querySelectorAll('svg text')].filter(text => {
  const inner = text.getBoundingClientRect(), outer = text.closest('svg').getBoundingClientRect();
  return text.textContent.trim() && (inner.left < outer.left - 1 || inner.right > outer.right + 1 ||
                                     inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1);
}).map(text => text.textContent)"""


def lightness(browser: Browser, selector: str, part: str) -> float:
    colour = browser.value(f"getComputedStyle(document.querySelector('{selector}')).{part}")
    return sum(map(int, re.findall(r"\d+", colour)[:3])) / 765


def top_of(browser: Browser, selector: str) -> float:
    return float(browser.value(f"document.querySelector('{selector}').getBoundingClientRect().top"))


def check_any_page(browser: Browser, page: Path) -> None:
    browser.open(page.as_uri(), PHONE, "dark")
    assert top_of(browser, ".headline") < 400, page
    assert browser.value("document.querySelectorAll('.section[open]').length") == 0, page
    browser.value(UNFOLD)
    assert browser.value("document.documentElement.scrollWidth") == PHONE, f"{page} is wider than a phone"
    assert lightness(browser, "body", "backgroundColor") < 0.2 < 0.8 < lightness(browser, "body", "color"), page
    assert not (clipped := browser.value(CLIPPED)), f"{page} cuts off {clipped}"
    captions = browser.value("[...document.querySelectorAll('svg + figcaption')].map(c => c.textContent)")
    assert set(captions) == {f"plots/{plot.stem}.pdf" for plot in page.parent.glob("plots/*.gp")}, page
    assert all((page.parent / caption).exists() for caption in captions), page
    loaded = {event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")}
    assert {url for url in loaded if not url.startswith("data:")} == {page.as_uri()}, loaded
    assert not browser.seen("Log.entryAdded"), browser.seen("Log.entryAdded")


def check_pages_in(browser: Browser, folder: Path) -> None:
    assert (pages := sorted(folder.rglob("report.html"))), f"{folder} has no report.html"
    for page in pages:
        check_any_page(browser, page)
    print(len(pages), "pages")


def check_failure(browser: Browser, output: Path) -> None:
    """Of a table whose second column has order 1."""
    browser.open((output / "report.html").as_uri(), 1100, "light")
    assert lightness(browser, "body", "color") < 0.2 < 0.8 < lightness(browser, "body", "backgroundColor")
    assert "2 checks: 1 failed, 1 passed." in browser.value("document.querySelector('.headline.fail').innerText")
    finding = browser.value("document.querySelector('.findings .fail').innerText")
    assert awkward.LETTERS in finding and "1.00" in finding, finding
    tops = [top_of(browser, part) for part in (".headline", ".findings", "svg", "table", ".section")]
    assert tops == sorted(tops), tops
    assert awkward.MARKUP in browser.value("document.body.innerText")
    assert browser.value("document.querySelectorAll('script, img').length") == 0
    drawn = browser.value("[...document.querySelectorAll('svg text')].map(t => t.textContent).join(' ')")
    assert "order 2" in drawn and "&#xZ" in drawn and "]]>" in drawn, drawn
    for plot in output.glob("plots/*.svg"):
        ElementTree.parse(plot)


def check_index(browser: Browser, folder: Path) -> None:
    check_any_page(browser, folder / "index.html")
    assert "3 studies: 1 failed, 2 passed." in browser.value("document.querySelector('.headline').innerText")
    links = browser.value("[...document.querySelectorAll('td a')].map(link => link.href)")
    assert len(links) == 3, links
    browser.open(links[0], PHONE, "light")
    assert browser.value("document.querySelector('.headline.fail') != null"), "the failure is not first"


def check_awkward_pages(browser: Browser, folder: Path, program: str) -> None:
    studies = folder / "studies"
    studies.mkdir()
    awkward.judge(program, folder / "a", awkward.LONG, 12).rename(studies / "long")
    awkward.compare(program, folder / "b", 8).rename(studies / "eight")
    failure = studies / "odd #1 (name)"
    awkward.judge(program, folder / "c", [awkward.MARKUP, awkward.LETTERS], 5, (2, 1)).rename(failure)
    assert subprocess.run([program, "report", studies], stdout=subprocess.DEVNULL, check=False).returncode == 1
    check_failure(browser, failure)
    check_index(browser, studies)
    check_pages_in(browser, studies)


def main() -> int:
    if not (chromium := find_chromium()):
        print("Chromium is not installed")
        return SKIPPED
    subject, path = sys.argv[1], Path(sys.argv[2]).resolve()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        with contextlib.closing(Browser(chromium, Path(name) / "profile")) as browser:
            if subject == "results":
                check_pages_in(browser, path)
            else:
                check_awkward_pages(browser, Path(name), str(path))
    return 0


if __name__ == "__main__":
    sys.exit(main())
