"""docker-compose.yml, read without Compose."""

import re

import yaml

from tests.support.shops import ROOT

FILE = ROOT / "docker-compose.yml"


def services(variables, replacements=None):
    text = re.sub(r"\$\{(\w+):[?-]([^}]*)\}", lambda found: variables.get(found[1], found[2] or '""'), FILE.read_text())
    for old, new in (replacements or {}).items():
        text = text.replace(old, new)
    return yaml.safe_load(text)["services"]
