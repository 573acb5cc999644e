"""Runs `sizecert` and `scripts/coq-check` as a user does."""

import json
import subprocess
from pathlib import Path

from coq_check.command import PROOFS, find_sizecert
from coq_check.words import Json

EXAMPLES = PROOFS / "examples"


def sizecert(*arguments: object, text: str | None = None) -> subprocess.CompletedProcess[str]:
    command = [find_sizecert(), *map(str, arguments)]
    return subprocess.run(command, input=text, text=True, capture_output=True, check=False)


def coq_check(*arguments: object) -> subprocess.CompletedProcess[str]:
    command = [str(PROOFS.parent / "scripts" / "coq-check"), *map(str, arguments)]
    return subprocess.run(command, text=True, capture_output=True, check=False)


def exported(certificate: Path) -> Json:
    return json.loads(sizecert("export", certificate).stdout)


def imported(document: Json, certificate: Path) -> bool:
    return sizecert("import", "-", "-o", certificate, text=json.dumps(document)).returncode == 0
