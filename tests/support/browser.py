"""Start Chromium, keep it on this machine, and note what goes wrong in a page."""

import os
import re
import shutil

from actuarial_edu.publishing._serve import Handler

SUB_PATH = "/course/book/"
OUTSIDE = re.compile(r"^(?:https?|wss?)://(?!127\.0\.0\.1[:/])")


class SubPathHandler(Handler):
    """Serves the site below SUB_PATH and nowhere else, as GitHub Pages does."""

    def translate_path(self, path):
        inside = path.startswith(SUB_PATH)
        return super().translate_path(path[len(SUB_PATH) - 1 :] if inside else "/outside-the-site")


def find_chromium():
    names = (os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    no_names = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    return playwright.chromium.launch(executable_path=find_chromium(), args=["--disable-quic", no_names])


def watch(page):
    page.outside, page.errors = [], []

    def block(route):
        page.outside.append(route.request.url)
        route.abort()

    page.context.route(OUTSIDE, block)
    page.on("pageerror", lambda error: page.errors.append(str(error)))
    page.on(
        "console",
        lambda m: page.errors.append(f"{m.text} {m.location['url']}") if m.type == "error" else None,
    )
    return page


def open_typeset(page, url):
    """Open a page of the book, and wait until its formulas are drawn."""
    page.goto(url)
    page.evaluate("async () => { await window.MathJax?.startup?.promise; await document.fonts.ready; }")


def unfold(page):
    """Open every hint, proof and solution."""
    page.evaluate(
        "for (const e of document.querySelectorAll('.toggle-hidden')) e.classList.remove('toggle-hidden')"
    )


FAULTS = r"""async () => {
  await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))));
  const faults = [];
  const article = document.querySelector("article");
  for (const formula of article.querySelectorAll(".math")) {
    const bad = formula.querySelector("mjx-merror, merror, mtext[mathcolor=red]");
    if (bad || !formula.querySelector("mjx-container")) faults.push(`formula: ${formula.textContent}`);
  }
  const prose = article.cloneNode(true);
  prose.querySelectorAll(".math, pre, code, script, style, .sig").forEach((node) => node.remove());
  const raw = /.{0,30}(\$|\\[a-zA-Z]{2,}|\[\[\w|:::|\{[a-z:]+\}|\*\*).{0,30}/g;
  faults.push(...(prose.textContent.match(raw) ?? []).map((text) => `markup: ${text}`));
  for (const image of article.querySelectorAll("img")) {
    if (!image.alt || image.alt.includes("_images/")) faults.push(`no alt text: ${image.src}`);
  }
  const spare = document.documentElement.scrollWidth - document.documentElement.clientWidth;
  if (spare > 0) faults.push(`scrolls sideways by ${spare} px at ${innerWidth} px`);
  if (innerWidth > 1000) {
    for (const formula of article.querySelectorAll("div.math, div.math mjx-container")) {
      if (formula.clientWidth && formula.scrollWidth > formula.clientWidth + 4) {
        faults.push(`formula cut off: ${formula.textContent.slice(0, 80)}`);
      }
    }
  }
  return faults;
}"""


def faults(page):
    """What a reader would find broken on the open page, on a wide screen and on a phone."""
    unfold(page)
    found = page.evaluate(FAULTS)
    page.set_viewport_size({"width": 375, "height": 700})
    return list(dict.fromkeys([*found, *page.evaluate(FAULTS), *page.outside, *page.errors]))
