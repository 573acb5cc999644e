"""Runs `sizecert` and `scripts/coq-check` as a user does."""

import json
import os
import subprocess
import sys
from pathlib import Path

from coq_check.command import PROOFS, find_sizecert
from coq_check.words import Json

EXAMPLES = PROOFS / "examples"
SIZECERT = find_sizecert()


def sizecert(*arguments: object, text: str | None = None) -> subprocess.CompletedProcess[str]:
    command = [SIZECERT, *map(str, arguments)]
    return subprocess.run(command, input=text, text=True, capture_output=True, check=False)


def coq_check(*arguments: object, **variables: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, str(PROOFS.parent / "scripts" / "coq-check"), *map(str, arguments)]
    environment = os.environ | variables
    return subprocess.run(command, env=environment, text=True, capture_output=True, check=False)


def exported(certificate: Path) -> Json:
    return json.loads(sizecert("export", certificate).stdout)


def imported(document: Json, certificate: Path) -> bool:
    return sizecert("import", "-", "-o", certificate, text=json.dumps(document)).returncode == 0
