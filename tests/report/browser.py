"""Chromium, driven through a pipe, so that tests can tap, pinch and scroll as people do."""

import json
import os
import select
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest

FLAGS = (
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe"),
)
# Chromium reads commands from descriptor 3, and answers on 4.
LAUNCH = 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1'
DESKTOP, PHONE, A4 = (1280, 800), (390, 844), (688, 1009)  # the last is inside the margins


@contextmanager
def chromium(profile):
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None or sys.platform == "win32":
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("no chromium on PATH")
    flags = [*FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
    command = ["sh", "-c", LAUNCH, "sh", program, *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            yield Browser(process)
        finally:
            process.terminate()


class Browser:
    def __init__(self, process):
        self._process, self._unread, self._sent, self._session = process, b"", 0, {}
        self.errors = []
        target = self.send("Target.createTarget", url="about:blank")
        self._session = self.send("Target.attachToTarget", **target, flatten=True)
        for domain in "Page", "Runtime", "Log":
            self.send(f"{domain}.enable")

    def _until(self, is_awaited):
        while True:
            while b"\0" not in self._unread:
                assert select.select([self._process.stdout], [], [], 120)[0], "Chromium hangs"
                more = self._process.stdout.read1()
                assert more, "Chromium has ended"
                self._unread += more
            text, _, self._unread = self._unread.partition(b"\0")
            message = json.loads(text)
            if message.get("method") == "Runtime.exceptionThrown" or (
                message.get("params", {}).get("entry", {}).get("level") == "error"
            ):
                self.errors.append(message["params"])
            if is_awaited(message):
                return message

    def _post(self, method, **params):
        self._sent += 1
        message = {"id": self._sent, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()

    def send(self, method, **params):
        self._post(method, **params)
        answer = self._until(lambda message: message.get("id") == self._sent)
        assert "error" not in answer, answer
        return answer["result"]

    def open(self, file, size=DESKTOP):
        width, height = size
        sizes = {"width": width, "height": height, "deviceScaleFactor": 1}
        self.send("Emulation.setDeviceMetricsOverride", **sizes, mobile=size == PHONE)
        self.send("Emulation.setTouchEmulationEnabled", enabled=size == PHONE, maxTouchPoints=2)
        self.send("Emulation.setEmulatedMedia", media="print" if size == A4 else "screen")
        self._post("Page.navigate", url=file.as_uri())
        self._until(lambda message: message.get("method") == "Page.loadEventFired")
        self.settle()

    def __call__(self, script):
        """Its value. `one` and `all` find elements."""
        helpers = (
            "const one = (s) => document.querySelector(s),"
            "all = (s) => [...document.querySelectorAll(s)];"
        )
        options = {"returnByValue": True, "awaitPromise": True}
        answer = self.send("Runtime.evaluate", expression=f"{{{helpers}{script}}}", **options)
        assert "exceptionDetails" not in answer, answer
        assert not self.errors
        return answer["result"].get("value")

    def settle(self):
        self("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def middle(self, selector):
        """Of an element, once it is scrolled into view."""
        self(f"one({selector!r}).scrollIntoView({{block: 'center', inline: 'center'}})")
        self.settle()
        box = self(f"one({selector!r}).getBoundingClientRect().toJSON()")
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def mouse(self, kind, x, y, **more):
        self.send("Input.dispatchMouseEvent", type=f"mouse{kind}", x=x, y=y, **more)
        self.settle()

    def click(self, selector):
        place = self.middle(selector)
        for kind in "Pressed", "Released":
            self.mouse(kind, *place, button="left", clickCount=1)

    def touch(self, *steps):
        """Each step has the place of each finger."""
        for at, places in enumerate([*steps, []]):
            kind = "touchEnd" if not places else "touchMove" if at else "touchStart"
            points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(places)]
            self.send("Input.dispatchTouchEvent", type=kind, touchPoints=points)
            self.settle()

    def sees(self, script):
        """Whether it comes true. A scroll or a tap takes some frames to have its effect."""
        return any(self.settle() or self(script) for _ in range(60))
