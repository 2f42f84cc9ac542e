"""report.html in headless Chromium. Usage: report_test.py PROGRAM [unittest options]"""

import json
import os
import re
import shutil
import subprocess
import unittest

from harness import ROOT, WEDGE, InScratch


class Browser:
    """One page, through the DevTools protocol on a pair of pipes."""

    def __init__(self, profile):
        flags = "--headless --no-sandbox --disable-gpu --disable-background-networking"
        flags += " --disable-component-update --no-first-run --window-size=1200,1000"
        command = f'exec chromium {flags} "$@" --remote-debugging-pipe 3<&0 4>&1 </dev/null >&2'
        self.process = subprocess.Popen(
            [
                "sh",
                "-c",
                command,
                "sh",
                f"--user-data-dir={profile}",
                "--host-resolver-rules=MAP * ~NOTFOUND",
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self.count, self.unread, self.events, self.session = 0, b"", [], {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Network", "Runtime", "Log"):
            self.call(f"{domain}.enable")

    def close(self):
        self.process.communicate(json.dumps({"id": 0, "method": "Browser.close"}).encode() + b"\0")

    def receive(self):
        while b"\0" not in self.unread:
            chunk = os.read(self.process.stdout.fileno(), 1 << 16)
            if not chunk:
                raise RuntimeError("Chromium has ended")
            self.unread += chunk
        text, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(text))
        return self.events[-1]

    def call(self, method, **parameters):
        self.count += 1
        message = {"id": self.count, "method": method, "params": parameters, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        while (answer := self.receive()).get("id") != self.count:
            pass
        return answer["result"]

    def seen(self, method):
        return [event["params"] for event in self.events if event.get("method") == method]

    def open(self, path):
        self.events = []
        self.call("Page.navigate", url=path.as_uri())
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def evaluate(self, script):
        answer = self.call(
            "Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True
        )
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def mouse(self, kind, across, down, canvas="field", **more):
        """At parts of a canvas."""
        self.evaluate(f"element('{canvas}').scrollIntoView({{block: 'center'}})")
        box = self.evaluate(f"element('{canvas}').getBoundingClientRect().toJSON()")
        x, y = box["x"] + across * box["width"], box["y"] + down * box["height"]
        self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, **more)
        self.evaluate(
            "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
        )

    def reading(self, across, down):
        """The value under the pointer, its x and its y."""
        self.mouse("mouseMoved", across, down)
        text = self.evaluate("document.getElementById('reading').textContent")
        return [float(number) for number in re.findall(r"-?[\d.]+(?:e[-+]\d+)?", text)]

    def choose(self, field):
        self.evaluate(
            f"element('choice').value = '{field}';"
            "element('choice').dispatchEvent(new Event('change'))"
        )
        return [float(self.evaluate(f"element('{end}').textContent")) for end in ("low", "high")]


@unittest.skipUnless(shutil.which("chromium"), "there is no chromium to show the report")
class Report(InScratch):
    def show(self, *arguments):
        self.rankine("run", *arguments, "--output=out")
        page = Browser(self.folder / "profile")
        self.addCleanup(page.close)
        page.open(self.folder / "out/report.html")
        return page

    def assert_quiet(self, page):
        """No error, and no file but itself."""
        self.assertEqual(page.seen("Runtime.exceptionThrown") + page.seen("Log.entryAdded"), [])
        requests = [event["request"]["url"] for event in page.seen("Network.requestWillBeSent")]
        self.assertEqual(requests, [(self.folder / "out/report.html").as_uri()])

    def test_the_reader_changes_the_field_and_zooms(self):
        page = self.show(WEDGE)
        self.assertEqual(page.reading(0.5, 0.2)[0], 2)
        picture = page.evaluate("element('field').toDataURL()")
        self.assertEqual(page.choose("pressure"), [1, 1.707])
        self.assertNotEqual(page.evaluate("element('field').toDataURL()"), picture)
        value, x, y = page.reading(0.65, 0.7)
        self.assertEqual((value, y < 0.8189 * x), (1.707, True))

        span = x - page.reading(0.55, 0.7)[1]
        page.mouse("mouseWheel", 0.65, 0.7, deltaX=0, deltaY=-500)
        self.assertAlmostEqual(page.reading(0.65, 0.7)[1], x, delta=0.01)
        self.assertLess(x - page.reading(0.55, 0.7)[1], span / 2)
        for kind, across in (("mousePressed", 0.65), ("mouseMoved", 0.4), ("mouseReleased", 0.4)):
            page.mouse(kind, across, 0.7, button="left", buttons=int(kind != "mouseReleased"))
        self.assertAlmostEqual(page.reading(0.4, 0.7)[1], x, delta=0.01)
        self.assert_quiet(page)

    def test_it_opens_on_the_body_with_the_forces_first(self):
        page = self.show(ROOT / "inputs/airfoil.toml", "--set=freestream.mach=0.5")
        self.assertLess(page.reading(0.95, 0.2)[1] - page.reading(0.05, 0.2)[1], 4)
        self.assertEqual(page.reading(0.5, 0.5), [])  # The airfoil.
        page.evaluate("element('whole').click()")
        self.assertGreater(page.reading(0.5, 0.1)[2], 30)
        text = page.evaluate("document.body.innerText")
        places = [
            text.index(part)
            for part in ("lift", "±", "The flow", "pressure coefficient", "History")
        ]
        self.assertEqual(places, sorted(places))
        lift = self.summary("out")["coefficients"]["lift"]
        shown, bar = text.split("lift\t")[1].split("\n")[0].split(" ± ")
        self.assertAlmostEqual(float(shown), lift, delta=float(bar) / 15)
        self.assert_quiet(page)

    def test_it_shows_a_section_in_3d(self):
        page = self.show(ROOT / "inputs/wedge_3d.toml")
        self.assertEqual(page.choose("density"), [1, 1.458])
        self.assertEqual(page.reading(0.65, 0.7)[0], 1.458)
        report = (self.folder / "out/report.html").read_text()
        self.assertEqual(report.count("class='shock'"), self.summary("out")["tracked_faces"])
        self.assertIn("pressure on the walls", report)
        self.assert_quiet(page)

    def test_the_reader_turns_a_body_and_reads_its_pressure(self):
        page = self.show(ROOT / "inputs/wedge_3d.toml")
        pictures = [page.evaluate("element('solid').toDataURL()")]
        page.evaluate("element('shocks').click()")
        pictures.append(page.evaluate("element('solid').toDataURL()"))
        for kind, across in (("mousePressed", 0.5), ("mouseMoved", 0.52), ("mouseReleased", 0.52)):
            held = int(kind != "mouseReleased")
            page.mouse(kind, across, 0.5, "solid", button="left", buttons=held)
        pictures.append(page.evaluate("element('solid').toDataURL()"))
        self.assertEqual(len(set(pictures)), 3)
        readings = set()
        for across in range(35, 66, 5):
            page.mouse("mouseMoved", across / 100, 0.5, "solid")
            readings.add(page.evaluate("element('scene-reading').textContent"))
        self.assertIn("1.707 here", readings)
        self.assert_quiet(page)


if __name__ == "__main__":
    unittest.main()
