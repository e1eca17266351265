"""Whether a set of outputs is what the present configuration and code would produce.

Snakemake cannot tell: a fresh clone has outputs but no metadata, and `git checkout` swaps outputs
behind its back. So a finished run records one hash of configuration, code and outputs. If that
differs, a trigger file is renewed, and Snakemake redoes the cheap steps from runs to report.
"""

import os
import time
from pathlib import Path

from noisy_ea.files import write_file
from noisy_ea.locations import PACKAGE, ROOT
from noisy_ea.pipeline.jobs import files_fingerprint, fingerprint


class Seal:
    def __init__(self, name: str, config: object, outputs: list[str]) -> None:
        self.outputs = [Path(output) for output in outputs]
        self.trigger = f"results/jobs/{name}.trigger"
        self._record = Path(f"results/jobs/{name}.seal")
        code = [*PACKAGE.rglob("*.py"), *(ROOT / "workflow").glob("*/*.*")]
        self._inputs = fingerprint(config, files_fingerprint(code))

    def intact(self) -> bool:
        try:
            return Path(self.trigger).exists() and self._record.read_text() == self._state()
        except (FileNotFoundError, UnicodeDecodeError):
            return False

    def pull_trigger(self) -> None:
        now = time.time()
        for output in self.outputs:
            # An unpacked archive may carry dates in the future, which no trigger could pass.
            if output.exists() and output.stat().st_mtime > now - 1:
                os.utime(output, (now - 1, now - 1))
        self._record.parent.mkdir(parents=True, exist_ok=True)
        # New content too, since Snakemake overlooks a newer file with a known checksum.
        write_file(self.trigger, f"{now}\n")

    def close(self) -> None:
        write_file(self._record, self._state())

    def _state(self) -> str:
        return fingerprint(self._inputs, files_fingerprint(self.outputs))
