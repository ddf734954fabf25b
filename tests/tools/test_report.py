"""The HTML report, as headless Chromium shows it."""

import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from captures import candump
from faults import plant
from harness import chargewright, write, write_model

# The page has no script, and forbids any. This one measures it from a frame around it.
PROBE = """
    <!DOCTYPE html><iframe width="1100" height="800" src="report.html"></iframe><pre></pre><script>
    onload = () => {
      const page = frames[0].document, all = (selector) => [...page.querySelectorAll(selector)];
      const box = (node) => { const {x, y, width, height} = node.getBBox(); return [x, y, width, height]; };
      const link = page.querySelector(".findings a");
      link?.click();
      setTimeout(() => document.querySelector("pre").textContent = JSON.stringify({
        text: page.body.textContent.replace(/\\s+/g, " "),
        tags: [...new Set(all("*").map((node) => node.localName))],
        fetched: frames[0].performance.getEntriesByType("resource").length,
        broken_links: all("a").map((a) => a.getAttribute("href")).filter((to) => !page.getElementById(to.slice(1))),
        target: page.querySelector(":target")?.textContent,
        overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
        plots: all("body > .scroll .plot").map((plot) => ({
          ticks: [...plot.querySelectorAll("text[text-anchor=end]")].map((tick) => [+tick.textContent, tick.y.baseVal[0].value - 4]),
          curves: Object.fromEntries([...plot.querySelectorAll(".curve")].map((curve) => [curve.textContent, box(curve)])),
        })),
        states: all("body > .scroll .states rect").map((rect) => [rect.previousSibling.textContent, box(rect)[2]]),
        arrows: all(".sequence g > title").map((title) => title.textContent),
      }), 100);
    };
    </script>
"""


def shown():
    """What Chromium makes of report.html."""
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --allow-file-access-from-files --virtual-time-budget=5000 --dump-dom"
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    profile = f"--user-data-dir={Path('profile').resolve()}"
    probe = write("probe.html", PROBE).resolve().as_uri()
    result = subprocess.run(
        [shutil.which("chromium"), *flags.split(), *as_root, profile, probe],
        capture_output=True,
        text=True,
        timeout=300,
    )
    page = json.loads(html.unescape(re.search(r"<pre>(.+?)</pre>", result.stdout)[1]))
    assert (page["fetched"], page["broken_links"], page["overflow"]) == (0, [], 0)
    assert not {"script", "img", "link", "iframe"} & set(page["tags"])
    return page


def highest(plot, curve):
    """Read off the plot's own axis."""
    (low, bottom), (high, top) = plot["ticks"][0], plot["ticks"][-1]
    return low + (high - low) * (bottom - plot["curves"][curve][1]) / (bottom - top)


@pytest.mark.large
def test_eight_hours_stay_small_and_keep_a_spike_and_a_glitch_of_one_frame():
    def frames():
        for tick in range(8 * 36000):
            is_odd = tick == 123_456
            volts = (6000 if is_odd else 5000 + tick * 7919 % 200).to_bytes(2, "little").hex()
            amperes = (2900 + tick * 7919 % 100).to_bytes(2, "little").hex()
            yield tick / 10, f"can0 00000701#{'FF' if is_odd else '0C'}00000000000000"
            yield tick / 10, f"can0 00000702#00{'0C' if tick % 2 else '03'}B80B00000000"
            yield tick / 10, f"can0 00000802#{amperes}{volts}00000000"

    chargewright("audit", "volvo_dccs48", candump(frames()), "--report", "report.html", status=1)
    assert Path("report.html").stat().st_size < 250_000
    page = shown()
    voltage, current = page["plots"]
    assert highest(voltage, "charger_values.actual_voltage") == pytest.approx(60, abs=0.1)
    assert highest(current, "dccs_command.requested_current") == pytest.approx(300, abs=0.5)
    assert dict(page["states"])["12345.600 s: error"] >= 2
    # The first finding is that the charger sends its values, and never its status.
    assert "00000802#540B881300000000" in page["target"]
    assert "00000701#FF00000000000000" in page["text"]
    assert "peak 60 V at 12345.600 s" in page["text"]


def test_a_simulation_shows_its_states_its_handshake_and_its_verdicts():
    chargewright("sim", "varta_easyblade", "--scenario", "battery_error", "--report", "report.html")
    page = shown()
    voltage, current = page["plots"]
    assert highest(voltage, "tpdo9.voltage_request") == pytest.approx(60, abs=0.1)
    assert highest(current, "plant.current") == pytest.approx(20, abs=0.1)
    assert {"waiting", "closing", "charging"} <= {
        title.split(": ")[1] for title, _ in page["states"]
    }
    # Section 3 of the specification.
    assert [arrow.split(": ")[1] for arrow in page["arrows"] if "sdo_request" in arrow] == [
        "writes battery_status = true",
        "writes charge_control = true",
        "writes voltage_request = 53.2 V",
        "writes current_request = 2 A",
        "reads max_charging_voltage",
    ]
    assert "no_output_while_an_error_is_setchargerkept" in page["text"]


@pytest.mark.compiles
def test_a_counterexample_is_shown_and_a_users_text_stays_text():
    variant, broken = plant("elcon", "the larger of two limits")
    odd = "</pre></svg><script>alert(1)</script><img src=x>{{ 7 * 7 }}"
    model = write_model("odd", {"extends": str(variant), "properties": {broken: {"ref": odd}}})
    chargewright("check", model, "--property", broken, "--report", "report.html", status=1)
    page = shown()
    assert f"A counterexample to {broken}" in page["text"] and odd in page["text"]
    assert "#" in page["target"]


def test_a_report_replaces_neither_the_model_nor_the_capture():
    model = write_model("mine", "extends: elcon")
    log = candump([(0, "can0 1806E5F4#03D400A000000000")])
    for target in [model, log, f"{log}/report.html"]:
        assert chargewright("audit", model, log, "--report", target, status=2).stdout == ""
    assert "extends" in model.read_text() and "can0" in Path(log).read_text()
