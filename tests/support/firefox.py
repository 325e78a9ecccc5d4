"""Headless Firefox, driven by its Marionette protocol."""
import json
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

# Port 0 lets Firefox choose one. Offline, it asks no host for anything.
PREFERENCES = {"marionette.port": 0, "network.manage-offline-status": False,
               "network.dns.disabled": True, "network.captive-portal-service.enabled": False,
               "network.connectivity-service.enabled": False}


class Firefox:
    def __init__(self) -> None:
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        folder = Path(self.profile.name)
        (folder / "user.js").write_text("".join(
            f"user_pref({json.dumps(name)}, {json.dumps(value)});\n"
            for name, value in PREFERENCES.items()))
        program = os.environ.get("FIREFOX") or shutil.which("firefox-esr") or "firefox"
        self.process = subprocess.Popen(
            [program, "--headless", "--marionette", "--offline", "--profile", folder],
            env={**os.environ, "HOME": str(folder)}, stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL)
        self.socket = socket.create_connection(("127.0.0.1", self.wait_for_port(folder)), 120)
        self.answers = self.socket.makefile("rb")
        self.receive()
        self.call("WebDriver:NewSession")

    def wait_for_port(self, folder: Path) -> int:
        announcement = folder / "MarionetteActivePort"
        for _ in range(1200):
            if announcement.exists() and announcement.read_text():
                return int(announcement.read_text())
            time.sleep(0.1)
        self.process.kill()
        raise RuntimeError("Firefox does not answer")

    def receive(self) -> Any:
        length = b""
        while (byte := self.answers.read(1)) not in (b":", b""):
            length += byte
        return json.loads(self.answers.read(int(length)))

    def call(self, command: str, **parameters: Any) -> Any:
        message = json.dumps([0, 1, command, parameters]).encode()
        self.socket.sendall(b"%d:%s" % (len(message), message))
        _, _, error, result = self.receive()
        if error:
            raise RuntimeError(error)
        return result

    def open(self, path: Path) -> None:
        self.call("WebDriver:Navigate", url=path.resolve().as_uri())

    def evaluate(self, expression: str) -> Any:
        return self.call("WebDriver:ExecuteScript", script=f"return {expression}")["value"]

    def close(self) -> None:
        self.answers.close()
        self.socket.close()
        self.process.terminate()
        self.process.wait()
        self.profile.cleanup()
