"""What the tests of the Python package share."""
import json
import os
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path

import orrery

SOURCE = Path(os.environ["ORRERY_SOURCE"])
BUILD = Path(os.environ["ORRERY_BUILD"])
MM1 = SOURCE / "universes/mm1.xml"


def program(*words):
    return subprocess.run([BUILD / "orrery", *map(str, words)], check=True, capture_output=True, text=True).stdout


def program_json(*words):
    return json.loads(program(*words, "--format", "json"))


def queue(desk='service="exponential(1s)"', extra=""):
    """M/M/1 at a load of 0.5, unless the desk says otherwise."""
    return f"""<universe name="shop" stop="50000s" warmup="100s">
      <param name="load" value="0.5"/>
      <star name="in" class="Source" interval="exponential(1s / load)"/>
      <star name="desk" class="station" {desk}/>
      <star name="out" class="Sink"/>
      <connect from="in" to="desk"/> <connect from="desk" to="out"/> {extra}
    </universe>"""


def generate_bwin():
    bwin = SOURCE / "config/bwin"
    orrery.generate(bwin / "links.csv", matrix=bwin / "matrix.csv", nodes=bwin / "nodes.csv", output="bwin", quiet=True)
    return "bwin/network.xml"


class Case(unittest.TestCase):
    """Runs in an empty folder. The library's warnings are hidden unless a test asks for them."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        warnings.simplefilter("ignore", orrery.ModelWarning)

    def require(self, module):
        try:
            return __import__(module)
        except ImportError:
            if os.environ.get("CI") == "true":
                raise
            self.skipTest(f"this test needs {module}")
